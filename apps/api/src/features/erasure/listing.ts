// What is held about one person, in the form that is handed to them.
import { dataOf, type AuditEvent, type Passkey, type Signature } from '@freesign/domain';
import type { Fingerprint } from '@freesign/evidence';
import type { HeldRequest } from '../requests/index.ts';
import { isSigned } from './due.ts';
import { requestOf } from './stream-sorts.ts';

export interface ListedEvent {
  type: string;
  at: string;
  country?: string | null;
  ip_hash?: string | null;
  user_agent_hash?: string | null;
  data?: Record<string, unknown>;
}

interface Devices {
  ip_addresses: string[];
  browsers: string[];
}

/** A ceremony or a login. */
export interface ListedVisit extends Devices {
  started_at: string;
  /** Anyone can type an address. Until it is proved, the device may be someone else's. */
  is_address_proved: boolean;
  events: ListedEvent[];
}

export interface ListedCeremony extends ListedVisit {
  envelope_id: string;
  request_id: string | null;
  signed_at: string | null;
  name: string | null;
  title: string | null;
  document_sha256: string | null;
}

export interface ListedPasskey {
  credential_id: string;
  cose_public_key: string;
  enrolled_at: string;
  removed_at: string | null;
}

export interface ListedKey {
  id: string;
  name: string;
  created_at: string;
  last_used_at: string | null;
  ended_at: string | null;
}

/** Without its secret. */
export interface ListedWebhook {
  id: string;
  url: string;
  added_at: string;
}

export interface Listing {
  version: 1;
  service: string;
  address: string;
  listed_at: string;
  ceremonies: ListedCeremony[];
  requests: (HeldRequest & Devices)[];
  /** Encrypted files that they uploaded as a sender. */
  uploads: { bytes: number }[];
  webhooks: ListedWebhook[];
  logins: ListedVisit[];
  passkeys: ListedPasskey[];
  api_keys: ListedKey[];
  /** Enrolments, uses and removals of passkeys, and logouts. */
  other_events: ListedEvent[];
  /** The ids of records that are theirs, and cannot be read. */
  unreadable: string[];
}

const PROOFS = [
  'otp.verified',
  'otp.moved',
  'envelope.signed',
  'sender.code_verified',
  'sender.sso_verified',
];

export function provesAddress(events: readonly AuditEvent[]): boolean {
  return events.some(({ event_type }) => PROOFS.includes(event_type));
}

export function listedEvent(event: AuditEvent): ListedEvent {
  const { event_type, created_at, cf_country, ip_hash, user_agent_hash } = event;
  const origin = { country: cf_country, ip_hash, user_agent_hash };
  return { type: event_type, at: created_at, ...origin, data: dataOf(event) };
}

function devicesOf(fingerprints: unknown[]): Devices {
  const distinct = (member: 'ip' | 'user_agent'): string[] => [
    ...new Set(fingerprints.flatMap((each) => (each as Fingerprint | undefined)?.[member] ?? [])),
  ];
  return { ip_addresses: distinct('ip'), browsers: distinct('user_agent') };
}

export function listedRequest(request: HeldRequest): HeldRequest & Devices {
  return { ...request, ...devicesOf(request.events.map(({ fingerprint }) => fingerprint)) };
}

export function listedVisit(events: readonly AuditEvent[]): ListedVisit {
  const isProved = provesAddress(events);
  return {
    started_at: events[0]?.created_at ?? '',
    is_address_proved: isProved,
    ...devicesOf(isProved ? events.map((event) => dataOf(event).request_fingerprint) : []),
    events: events.map((event) =>
      isProved ? listedEvent(event) : { type: event.event_type, at: event.created_at },
    ),
  };
}

/** `own` are the person's events among `all` of the envelope. */
export function listedCeremony(
  id: string,
  all: readonly AuditEvent[],
  own: readonly AuditEvent[],
  title: string | undefined,
): ListedCeremony {
  const signed = own.find((event) => isSigned([event]));
  const payload = signed && (dataOf(signed) as Partial<Signature>).canonical_payload;
  return {
    envelope_id: id,
    request_id: requestOf(all) ?? null,
    signed_at: signed?.created_at ?? null,
    name: payload?.signer_name ?? null,
    title: title ?? null,
    document_sha256: payload?.document_sha256 ?? null,
    ...listedVisit(own),
  };
}

export function listedWebhooks(events: readonly AuditEvent[]): ListedWebhook[] {
  return events
    .filter(({ event_type }) => event_type === 'webhook.added')
    .map((event) => ({
      id: event.envelope_id,
      url: String(dataOf(event).url),
      added_at: event.created_at,
    }));
}

export function listedPasskeys(events: readonly AuditEvent[]): ListedPasskey[] {
  return events.flatMap((event, index) => {
    if (event.event_type !== 'passkey.enrolled') return [];
    const { credential_id, cose_public_key } = dataOf(event).passkey as Passkey;
    const removal = events
      .slice(index)
      .filter(({ event_type }) => event_type === 'passkey.removed')
      .find((each) => dataOf(each).credential_id === credential_id);
    const removed_at = removal?.created_at ?? null;
    return { credential_id, cose_public_key, enrolled_at: event.created_at, removed_at };
  });
}

/** From the events of a sender's keys, and of their uses. */
export function listedKeys(events: readonly AuditEvent[]): ListedKey[] {
  const lastTime = (type: string, id: unknown): string | null =>
    events.findLast((each) => each.event_type === type && dataOf(each).key_id === id)?.created_at ??
    null;
  return events.flatMap((event) => {
    if (event.event_type !== 'api_key.created') return [];
    const { key_id: id, name } = dataOf(event);
    return {
      id: String(id),
      name: String(name),
      created_at: event.created_at,
      last_used_at: lastTime('api_key.used', id),
      ended_at: lastTime('api_key.ended', id),
    };
  });
}
