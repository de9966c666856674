// What the routes for renewing a PDF's proof answer.
import * as z from 'zod';

/** The certificates and revocation lists that a server has, each in DER. */
export const validationDataAnswer = z.object({
  certificates_base64: z.array(z.base64()).describe("The deployment's CAs, and any above them."),
  crls_base64: z
    .array(z.base64())
    .describe("Their current revocation lists, and those of the timestamp authority's chain."),
});
export type ValidationDataAnswer = z.infer<typeof validationDataAnswer>;

/** A timestamp over a hash. */
export const timestampAnswer = validationDataAnswer.extend({
  token_base64: z.base64().describe('An RFC 3161 TimeStampToken.'),
});
export type TimestampAnswer = z.infer<typeof timestampAnswer>;
