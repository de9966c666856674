import { SentRequests } from '@freesign/client';
import { loadLogin } from '../device/saved-login.ts';
import { signedSession, type Visit } from './use-party.tsx';

/** Someone whose word on the file counts. */
export interface Voucher {
  confirm(finalSha256: string): Promise<unknown>;
  dispute(position: number, reason: string): Promise<unknown>;
}

/** Whom this device can speak for without a code: the sender, or one who signed on it. */
export async function voucherHere(visit: Visit): Promise<Voucher | undefined> {
  const { request_id: id, sender, recipients } = visit.request;
  const login = await loadLogin();
  const isSender =
    visit.who === 'sender' ||
    recipients.some(({ position, email }) => position === visit.who && email === sender.email);
  if (!isSender || login?.email !== sender.email) return signedSession(visit);
  const sent = new SentRequests(visit.api, login.token);
  return {
    confirm: (finalSha256) => sent.confirm(id, finalSha256),
    dispute: (position, reason) => sent.dispute(id, position, reason),
  };
}
