import {
  confirmSenderCode,
  PartySession,
  requestSenderCode,
  type Api,
  type SenderLogin,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { apiKey } from '../api-key.ts';
import { proveAddress } from '../sign/prove-address.ts';
import { say, type Asker } from '../terminal.ts';

type Recipient = LinkAnswer['recipients'][number];

/** Refuses early where `senderCredential` would have nothing to go by. */
export function mustNameSender(email: string | undefined): void {
  if (email !== undefined) normalizeEmail(email);
  if (apiKey() || email !== undefined) return;
  throw new FreeSignError(
    'sender_missing',
    "Say who is sending: give the option '--email <address>', or set FREESIGN_API_KEY.",
  );
}

/** FREESIGN_API_KEY, or else the token for a code that is mailed now. */
export async function senderCredential(
  api: Api,
  email: string | undefined,
  consent: ConsentAnswer,
  questions: Asker,
): Promise<string> {
  mustNameSender(email);
  const key = apiKey();
  if (!key)
    return (await logInAsSender(api, normalizeEmail(email ?? ''), consent, questions)).token;
  if (email !== undefined) say('Sending as the owner of FREESIGN_API_KEY. --email is not used.');
  return key;
}

export function logInAsSender(
  api: Api,
  email: string,
  consent: ConsentAnswer,
  questions: Asker,
): Promise<SenderLogin> {
  let challenge = { id: '', email };
  const exchange = {
    async send() {
      challenge = await requestSenderCode(api, email);
    },
    confirm: (code: string) => confirmSenderCode(api, challenge, code),
  };
  return proveAddress(email, exchange, consent, questions, 'sent');
}

/** A session in which a recipient can do all but sign. */
export async function logInAsRecipient(
  api: Api,
  token: string,
  request: LinkAnswer,
  { position, email }: Recipient,
  questions: Asker,
): Promise<PartySession> {
  const consent = await api.call<ConsentAnswer>('GET', '/api/consent');
  const party = await PartySession.begin(api, token, request, position);
  const exchange = {
    send: () => party.sendCode(email),
    confirm: (code: string) => party.confirmCode(code),
  };
  await proveAddress(email, exchange, consent, questions, 'sent');
  return party;
}

/** One address may have several turns: then it is the one that is open, or the next. */
export function recipientOf({ recipients, you }: LinkAnswer, address?: string): Recipient {
  const email = address === undefined ? you?.email : normalizeEmail(address);
  const theirs = recipients.filter((each) => each.email === email);
  const recipient =
    theirs.find(({ may_sign }) => may_sign) ??
    theirs.find(({ state }) => state !== 'signed') ??
    theirs[0];
  if (recipient) return recipient;
  const signers = recipients.map((each) => each.email).join(', ');
  const problem = email ? `${email} is not asked to sign.` : 'Say who you are, with --email.';
  throw new FreeSignError('not_the_invited_address', `${problem} The signers are: ${signers}.`);
}
