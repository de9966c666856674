import * as z from 'zod';
import type { Secrets } from '../../platform/keys/secrets.ts';

export const connectionAnswer = z.object({
  ip: z.string().describe('The address that a signature from this caller would hold'),
  country: z.string().nullable(),
  x_forwarded_for: z.array(z.string()).nullable().describe('The header, as it arrived'),
  true_client_ip: z.string().nullable(),
  forwarded: z.boolean().describe('Whether the request shows a trace of a proxy'),
  trusted_proxy: z.boolean().describe('Whether it came from an address in TRUST_PROXY'),
  public_url: z.string(),
  deployment: z.string().describe('The same on all servers that share their keys'),
});
export type ConnectionAnswer = z.infer<typeof connectionAnswer>;

/** Tells one deployment from another. It unlocks nothing. */
export const deploymentIdOf = (secrets: Secrets): string =>
  secrets.hmac('check', 'deployment id').slice(0, 16);
