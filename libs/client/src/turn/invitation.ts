import { refuse } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';
import type { Turn } from '../ceremony-record.ts';

/** Takes the link as it is pasted from a mail, with or without angle brackets. */
export function readInvitationLink(link: string): { server: string; token: string } {
  const [, server, token] =
    /^<?(https?:\/\/[^/]+)\/sign\/([\w-]+)\/?(?:[?#].*)?>?$/.exec(link.trim()) ?? [];
  if (!server || !token)
    refuse('invalid_link', 'This is not an invitation link. It looks like https://…/sign/….');
  return { server, token };
}

/** Throws, with the reason, unless the recipient can sign now. */
export function mustBeMyTurn({ status, recipient }: InvitationAnswer): void {
  if (recipient.status === 'signed') refuse('already_signed', 'You have signed this already.');
  if (status !== 'pending')
    refuse('request_closed', `This request is ${status}.`, { reason: status });
  if (recipient.status !== 'invited')
    refuse(
      'not_your_turn',
      'Someone else signs before you. You will get a mail when it is your turn.',
    );
}

/** The turn that `createEnvelope` takes. A recipient has one from when they are invited. */
export function turnOf(token: string, { recipient }: InvitationAnswer): Turn {
  if (recipient.turn_id === null)
    refuse('not_your_turn', 'It is not your turn to sign.', { reason: 'not_now' });
  return { token, id: recipient.turn_id };
}

/** After finalizing: how the request stands, if it has not taken the signature. */
export async function statusIfTurnIsVoid(
  api: Api,
  token: string,
  finalSha256: string,
): Promise<InvitationAnswer['status'] | undefined> {
  const { status, superseded_hashes } = await api.call<InvitationAnswer>(
    'GET',
    `/api/sign/${token}`,
  );
  return superseded_hashes.includes(finalSha256) ? status : undefined;
}

/**
 * After finalizing: why the request has not taken the signature, if it has not. The signed file is
 * valid all the same.
 */
export async function whyTurnIsVoid(
  api: Api,
  token: string,
  finalSha256: string,
): Promise<string | undefined> {
  const status = await statusIfTurnIsVoid(api, token, finalSha256);
  if (!status) return undefined;
  const cause =
    status === 'pending' || status === 'completed'
      ? 'your turn was withdrawn, or done on another device'
      : `it is ${status}`;
  return (
    `This signature does not count for the request: ${cause}. ` +
    'Do not pass this file on, and tell the sender.'
  );
}
