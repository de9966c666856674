import { refuse, type Decider, type DomainEvent } from './decider.ts';

const MAX_PASSKEYS = 20;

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

export function passkeyById(passkeys: readonly Passkey[], id: string): Passkey {
  return (
    passkeys.find(({ credential_id }) => credential_id === id) ??
    refuse(
      'webauthn_credential_unknown',
      'This passkey is not enrolled for this address. Use a mailed code.',
    )
  );
}

/** The passkeys of one address. */
export const passkeysDecider: Decider<readonly Passkey[], PasskeyCommand, PasskeyEvent> = {
  initial: [],
  evolve: (passkeys, { type, data }) =>
    type === 'passkey.enrolled'
      ? [...passkeys, data.passkey]
      : passkeys.map((each) =>
          each.credential_id === data.use.credential_id ? { ...each, ...data.use } : each,
        ),
  decide(passkeys, command) {
    if (command.type === 'enrol') {
      const { passkey, envelopeId, now } = command;
      if (passkeys.some(({ credential_id }) => credential_id === passkey.credential_id)) return [];
      if (passkeys.length >= MAX_PASSKEYS)
        refuse('too_many_passkeys', `An address can have ${MAX_PASSKEYS} passkeys.`);
      return [{ type: 'passkey.enrolled', at: now, data: { passkey, envelope_id: envelopeId } }];
    }
    const { use, now } = command;
    const known = passkeyById(passkeys, use.credential_id);
    if (known.payload_hash === use.payload_hash) return [];
    // Synced passkeys always say zero. One that counts must count up, or it has been copied.
    if ((known.counter || use.counter) && use.counter <= known.counter)
      refuse(
        'webauthn_assertion_failed',
        "This passkey's counter has gone back. Use a mailed code.",
      );
    return [{ type: 'passkey.used', at: now, data: { use } }];
  },
};
