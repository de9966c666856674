import { attestationsOf, readOtsAnswer, type OtsNode } from '@freesign/crypto';
import { callOutside } from '../../platform/http/outside.ts';

const MAX_ANSWER_BYTES = 10_000;

export const CALENDAR_REMEDY =
  'Check the address, or take it out. Signing goes on without this calendar.';

export interface CalendarCall {
  signal: AbortSignal;
  /** The digest, in a submission. An upgrade has none. */
  body?: Uint8Array;
}

/** A calendar's proof for a message. Undefined where an upgrade is not ready yet. */
export async function callCalendar(
  url: string,
  message: Uint8Array,
  { signal, body }: CalendarCall,
): Promise<OtsNode | undefined> {
  const headers = { accept: 'application/vnd.opentimestamps.v1' };
  const answer = await callOutside(url, { body, headers, signal, maxBytes: MAX_ANSWER_BYTES });
  if (!answer && !body) return undefined;
  const { host } = new URL(url);
  if (!answer) throw new Error(`${host} answered with HTTP 404.`);
  try {
    const proof = readOtsAnswer(answer, message);
    if (attestationsOf(proof).some(({ type }) => type !== 'other')) return proof;
  } catch (cause) {
    throw new Error(`${host} does not answer as an OpenTimestamps calendar does.`, { cause });
  }
  throw new Error(`The answer of ${host} attests nothing.`);
}
