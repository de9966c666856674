import { refuse, type Decider, type DomainEvent, type OfType } from './decider.ts';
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
}

type Use = Required<Pick<Passkey, 'credential_id' | 'counter' | 'payload_hash'>>;

export type PasskeyCommand = { now: string } & (
  { type: 'enrol'; passkey: Passkey; envelopeId: string } | { type: 'use'; use: Use }
);
export type PasskeyEvent =
  | DomainEvent<'passkey.enrolled', { passkey: Passkey; envelope_id: string }>
  | DomainEvent<'passkey.used', { use: Use }>;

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

function enrol(passkeys: Passkeys, command: OfType<PasskeyCommand, 'enrol'>): PasskeyEvent[] {
  const { passkey, envelopeId, now } = command;
  if (passkeys.some(({ credential_id }) => credential_id === passkey.credential_id)) return [];
  if (passkeys.length >= MAX_PASSKEYS) {
    refuse('too_many_passkeys', `An address can have ${MAX_PASSKEYS} passkeys.`);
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

function decide(passkeys: Passkeys, command: PasskeyCommand): PasskeyEvent[] {
  switch (command.type) {
    case 'enrol':
      return enrol(passkeys, command);
    case 'use':
      return recordUse(passkeys, command);
  }
}

function used(passkeys: Passkeys, event: OfType<PasskeyEvent, 'passkey.used'>): Passkeys {
  mustHold(event, { use: 'object' });
  const { use } = event.data;
  const known = passkeys.find(({ credential_id }) => credential_id === use.credential_id);
  if (!known) unreadable(event, 'names a passkey that is not enrolled');
  return passkeys.map((each) => (each === known ? { ...each, ...use } : each));
}

function evolve(passkeys: Passkeys, event: PasskeyEvent): Passkeys {
  const { type } = event;
  switch (type) {
    case 'passkey.enrolled':
      mustHold(event, { passkey: 'object' });
      return [...passkeys, event.data.passkey];
    case 'passkey.used':
      return used(passkeys, event);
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
