import { dataOf, type AuditEvent, type Invitation } from '@freesign/domain';

/** How the names of the streams that hold personal data begin. */
const PREFIXES = {
  ceremony: 'env_',
  request: 'req_',
  webhook: 'whk_',
  passkeys: 'passkeys-',
  apiKeys: 'apikeys-',
  keyUses: 'keyuses-',
  login: 'otp_',
  logouts: 'logouts-',
};

export type StreamSort = keyof typeof PREFIXES;

/** Undefined for a sort of stream that a newer version added. */
export function sortOf(stream: string): StreamSort | undefined {
  const sorts = Object.keys(PREFIXES) as StreamSort[];
  return sorts.find((sort) => stream.startsWith(PREFIXES[sort]));
}

/** The request in which an envelope is a turn. Its skeletons say so too. */
export function requestOf([created]: readonly AuditEvent[]): string | undefined {
  if (!created) return undefined;
  return (dataOf(created).invitation as Invitation | undefined)?.request_id;
}
