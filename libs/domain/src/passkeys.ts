import { refuse, type Decider, type DomainEvent, type OfType } from './decider.ts';
import { isSkeleton, type PersonErased } from './erasure.ts';
import { mustHold, unknownEvent, unreadable } from './unreadable-event.ts';

const MAX_PASSKEYS = 20;

/** An enrolled WebAuthn credential. */
export interface Passkey {
  credential_id: string;
  cose_public_key: string;
  transports: string[];
  counter: number;
  /** What it last signed. */
  payload_hash?: string;
  /** The times of its events, which are not repeated in their data. */
  enrolled_at?: string;
  used_at?: string;
}

type Use = Required<Pick<Passkey, 'credential_id' | 'counter' | 'payload_hash'>>;

export type PasskeyCommand = { now: string } & (
  | {
      type: 'enrol';
      passkey: Passkey;
      envelopeId: string;
      /** The passkey that signed that envelope, where no code did. */
      signedWith?: string;
    }
  | { type: 'use'; use: Use }
  | { type: 'remove'; credentialId: string }
);
export type PasskeyEvent =
  | PersonErased
  | DomainEvent<'passkey.enrolled', { passkey: Passkey; envelope_id: string }>
  | DomainEvent<'passkey.used', { use: Use }>
  | DomainEvent<'passkey.removed', { credential_id: string }>;

/** Refuses an id that is not enrolled. */
export function passkeyById(passkeys: readonly Passkey[], id: string): Passkey {
  return (
    passkeys.find(({ credential_id }) => credential_id === id) ??
    refuse(
      'webauthn_credential_unknown',
      'This passkey is not enrolled for this address. Use a mailed code.',
    )
  );
}

type Passkeys = readonly Passkey[];

const has = (passkeys: Passkeys, id: string): boolean =>
  passkeys.some(({ credential_id }) => credential_id === id);

function enrol(passkeys: Passkeys, command: OfType<PasskeyCommand, 'enrol'>): PasskeyEvent[] {
  const { passkey, envelopeId, signedWith, now } = command;
  if (has(passkeys, passkey.credential_id)) return [];
  // Else whoever took a passkey could answer its removal by enrolling another.
  if (signedWith !== undefined && !has(passkeys, signedWith)) {
    refuse(
      'webauthn_credential_unknown',
      'The passkey that signed was removed. Sign with a mailed code to add a new one.',
    );
  }
  if (passkeys.length >= MAX_PASSKEYS) {
    refuse(
      'too_many_passkeys',
      `An address can have ${MAX_PASSKEYS} passkeys. Remove one at /passkeys.`,
      { max: MAX_PASSKEYS },
    );
  }
  return [{ type: 'passkey.enrolled', at: now, data: { passkey, envelope_id: envelopeId } }];
}

function recordUse(
  passkeys: Passkeys,
  { use, now }: OfType<PasskeyCommand, 'use'>,
): PasskeyEvent[] {
  const known = passkeyById(passkeys, use.credential_id);
  if (known.payload_hash === use.payload_hash) return [];
  // Synced passkeys always say zero. One that counts must count up, or it has been copied.
  const isCounting = known.counter !== 0 || use.counter !== 0;
  if (isCounting && use.counter <= known.counter) {
    refuse('webauthn_assertion_failed', "This passkey's counter has gone back. Use a mailed code.");
  }
  return [{ type: 'passkey.used', at: now, data: { use } }];
}

function remove(
  passkeys: Passkeys,
  { credentialId, now }: OfType<PasskeyCommand, 'remove'>,
): PasskeyEvent[] {
  if (!has(passkeys, credentialId)) return [];
  return [{ type: 'passkey.removed', at: now, data: { credential_id: credentialId } }];
}

function decide(passkeys: Passkeys, command: PasskeyCommand): PasskeyEvent[] {
  switch (command.type) {
    case 'enrol':
      return enrol(passkeys, command);
    case 'use':
      return recordUse(passkeys, command);
    case 'remove':
      return remove(passkeys, command);
  }
}

function used(passkeys: Passkeys, event: OfType<PasskeyEvent, 'passkey.used'>): Passkeys {
  mustHold(event, { use: 'object' });
  const { use } = event.data;
  const known = passkeys.find(({ credential_id }) => credential_id === use.credential_id);
  if (!known) unreadable(event, 'names a passkey that is not enrolled');
  return passkeys.map((each) => (each === known ? { ...each, ...use, used_at: event.at } : each));
}

function evolve(passkeys: Passkeys, event: PasskeyEvent): Passkeys {
  if (isSkeleton(event)) return passkeys;
  const { type } = event;
  switch (type) {
    case 'person.erased':
      return [];
    case 'passkey.enrolled':
      mustHold(event, { passkey: 'object' });
      return [...passkeys, { ...event.data.passkey, enrolled_at: event.at }];
    case 'passkey.used':
      return used(passkeys, event);
    case 'passkey.removed':
      mustHold(event, { credential_id: 'string' });
      return passkeys.filter(({ credential_id }) => credential_id !== event.data.credential_id);
    default:
      return unknownEvent(type);
  }
}

/** The passkeys of one address. */
export const passkeysDecider: Decider<readonly Passkey[], PasskeyCommand, PasskeyEvent> = {
  initial: [],
  decide,
  evolve,
};
