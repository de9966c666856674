import { FreeSignError } from '@freesign/crypto';

/** Not a flag, since other users of a machine can read a command's flags. */
export function apiKey(): string | undefined {
  const key = process.env.FREESIGN_API_KEY?.trim();
  if (!key) return undefined;
  if (/^fsk\w+$/.test(key)) return key;
  throw new FreeSignError(
    'invalid_api_key',
    'FREESIGN_API_KEY is not an API key, which begins with fsk. Make one at /requests/settings.',
  );
}
