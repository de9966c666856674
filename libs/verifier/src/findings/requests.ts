// How far a request has come, and what its signers may not do.
import { englishList } from '@freesign/domain';
import type { RequestStatus } from '@freesign/domain';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  request_turn_withdrawn:
    'The server says that this version no longer counts: a turn was withdrawn, or is to be done ' +
    'again. Ask the sender for the newest file.',
  request_finished_in_later_version:
    'This is an earlier version. The server says that everyone has signed since, so ask the ' +
    'sender for the finished file.',
  request_record_unreadable:
    'This PDF was sent for signing, but its list of signers is damaged or too new to read here, ' +
    'so signatures may be missing.',
};

/** A signer's place in a request. */
export interface NamedRole {
  role: string | null;
  position: number;
}

/** The parameters of each finding about a request. */
export interface RequestParams extends Plain<typeof PLAIN> {
  request_finished: { total: number };
  request_unfinished: { signed: number; total: number; missing: NamedRole[] };
  request_earlier_unfinished: { signed: number; total: number };
  request_foreign_signature: { name: string; email: string | null };
  request_on_server: { status: RequestStatus; signed: number; total: number };
  request_breached: { cause: Finding };
  forbidden_by_role: NamedRole & { change: Finding };
  forbidden_by_request: { change: Finding };
}

const STANDINGS: Record<RequestStatus, string> = {
  pending: 'is still open',
  completed: 'is completed',
  declined: 'was declined',
  cancelled: 'was cancelled',
  expired: 'has expired',
};

const MAX_NAMED = 4;

/** The English for findings about a request. */
export const REQUESTS: Sentences<RequestParams> = {
  ...PLAIN,
  request_finished: ({ total }) => `Everyone has signed: ${tally(total, total)}.`,
  request_unfinished: ({ signed, total, missing }) =>
    `Not finished: this file has ${tally(signed, total)}. It lacks ${listOf(missing)}.`,
  request_earlier_unfinished: ({ signed, total }) =>
    `An earlier request in this file was not finished as asked: it has ${tally(signed, total)}.`,
  request_foreign_signature: ({ name, email }) =>
    `The signature in the name of “${name}”${email ? ` <${email}>` : ''} ` +
    'does not belong to this request.',
  request_on_server: ({ status, signed, total }) =>
    `The server says that this request ${STANDINGS[status]}, with ${tally(signed, total)}.`,
  request_breached: ({ cause }, say) =>
    `This PDF was changed after it was sent for signing. ${say(cause)}`,
  forbidden_by_role: ({ change, ...owner }, say) =>
    `${say(change)} Only ${nameOf(owner)} may fill it in, ` +
    'and it was not done with their signature.',
  forbidden_by_request: ({ change }, say) =>
    `${say(change)} A signer may only fill in their own fields.`,
};

/** Such as "1 of 2 signatures". */
export function tally(signed: number, total: number): string {
  return `${signed} of ${total} ${total === 1 ? 'signature' : 'signatures'}`;
}

function nameOf({ role, position }: NamedRole): string {
  return role ? `“${role}”` : `signer ${position}`;
}

function listOf(roles: NamedRole[]): string {
  const names = roles.map(nameOf);
  const rest = `${names.length - MAX_NAMED} others`;
  const shown = names.length > MAX_NAMED + 1 ? [...names.slice(0, MAX_NAMED), rest] : names;
  const list = englishList(shown);
  return `${names.length === 1 ? 'that' : 'those'} of ${list}`;
}
