// What the routes of a sender's API keys answer.
import * as z from 'zod';
import { id, time } from '../scalars.ts';

export const newApiKeyAnswer = z.object({
  id: id('key'),
  key: z.string().describe('Shown only here. The server keeps its hash.'),
});
export type NewApiKeyAnswer = z.infer<typeof newApiKeyAnswer>;

const apiKey = z.object({
  id: id('key'),
  name: z.string(),
  created_at: time,
  last_used_at: time.nullable().describe('To within an hour. Null if it was never used.'),
});
export type ListedApiKey = z.infer<typeof apiKey>;

/** The keys that still work, oldest first. */
export const apiKeysAnswer = z.object({ keys: z.array(apiKey) });
export type ApiKeysAnswer = z.infer<typeof apiKeysAnswer>;
