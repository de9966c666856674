import * as z from 'zod';

/** Who is asked to cosign the log's checkpoints, and the keys that the log signs them with. */
export const witnessesAnswer = z.object({
  witnesses: z.array(
    z.object({
      name: z.string(),
      key: z.string().describe('Its verifier key, as `freesign verify --witness` takes it.'),
    }),
  ),
  log_keys: z
    .array(z.string())
    .describe(
      "The log's verifier keys, oldest first. The last one signs. " +
        'There are several only where the operator has given the log a new origin.',
    ),
});
export type WitnessesAnswer = z.infer<typeof witnessesAnswer>;
