// What is held about a person, in words that are addressed to them.
import type { ListedCeremony, ListedVisit, Listing } from '@freesign/api';

type Request = Listing['requests'][number];
type Role = Request['roles'][number];
type Fact = [label: string, value: string | null | undefined];

const ROLES = { sender: 'Sender', signer: 'Signer', copy: 'In copy' };

export const timeOf = (time: string): string => `${time.slice(0, 16).replace('T', ' ')} UTC`;

export function isEmpty(listing: Listing): boolean {
  const { ceremonies, requests, logins, passkeys, uploads, other_events, unreadable } = listing;
  if (listing.api_keys.length > 0 || listing.webhooks.length > 0) return false;
  return [ceremonies, requests, logins, passkeys, uploads, other_events, unreadable].every(
    (list) => list.length === 0,
  );
}

/** A text of several lines stays indented, so that it cannot pass for a heading. */
function section(heading: string, facts: Fact[]): string[] {
  const lines = facts.flatMap(([label, value]) =>
    value ? `  ${label}: ${value.replaceAll('\n', '\n    ')}`.split('\n') : [],
  );
  return ['', heading, ...lines];
}

const timeFact = (label: string, time: string | null | undefined): Fact => [
  label,
  time && timeOf(time),
];

function visitFacts(visit: ListedVisit): Fact[] {
  return [
    timeFact('Started', visit.started_at),
    ['Note', visit.is_address_proved ? null : 'Your address was given here, but never proved.'],
    ...deviceFacts(visit.ip_addresses, visit.browsers),
    ['Steps recorded', String(visit.events.length)],
  ];
}

function deviceFacts(addresses: string[], browsers: string[]): Fact[] {
  return [
    ['IP address', addresses.join(', ')],
    ...browsers.map((browser): Fact => ['Browser', browser]),
  ];
}

function ceremonyText(ceremony: ListedCeremony): string[] {
  const heading = ceremony.signed_at ? 'Signature' : 'Ceremony without a signature';
  return section(`${heading} ${ceremony.envelope_id}`, [
    ['Name', ceremony.name],
    ['Title', ceremony.title],
    ["Document's SHA-256", ceremony.document_sha256],
    ['In request', ceremony.request_id],
    timeFact('Signed', ceremony.signed_at),
    ...visitFacts(ceremony),
  ]);
}

function roleFacts(role: Role): Fact[] {
  return [
    [ROLES[role.role], role.name || 'no name was given'],
    ['Title', role.title],
    ['Message', role.message],
    timeFact('Opened', role.opened_at),
    timeFact('Signed', role.signed_at),
    timeFact('Fetched', role.fetched_at),
    ['Reason for declining', role.decline_reason],
    ['Reason for disputing', role.dispute_reason],
  ];
}

function requestText(request: Request): string[] {
  const { roles, carried_bytes } = request;
  return section(`Request ${request.request_id}`, [
    timeFact('Made', request.created_at),
    ['Status', request.status],
    ['Note', roles.length > 0 ? null : 'Its history or its receipt names your address.'],
    ...roles.flatMap(roleFacts),
    ...deviceFacts(request.ip_addresses, request.browsers),
    ['Encrypted file', carried_bytes > 0 ? `${carried_bytes} bytes` : null],
    timeFact('After an erasure, the others can fetch its proof until', request.proof_kept_until),
  ]);
}

/** Without `isWhole`, a part of what is held could not be read. */
export function listingText(listing: Listing, isWhole: boolean): string[] {
  const { service, address, listed_at, uploads, other_events } = listing;
  if (isWhole && isEmpty(listing)) {
    return [`${service} holds nothing about ${address}, as of ${timeOf(listed_at)}.`];
  }
  const rest: Fact[] = [
    ...uploads.map(({ bytes }): Fact => ['Encrypted file that you uploaded', `${bytes} bytes`]),
    ...other_events.map(({ type, at }) => timeFact(type, at)),
    ...listing.unreadable.map((id): Fact => ['Damaged, and not readable', id]),
  ];
  return [
    `What ${service} held about ${address} on ${timeOf(listed_at)}`,
    ...(isWhole ? [] : ['This list is incomplete.']),
    ...listing.ceremonies.flatMap(ceremonyText),
    ...listing.requests.flatMap(requestText),
    ...listing.webhooks.flatMap(({ id, url, added_at }) =>
      section(`Webhook ${id}`, [['URL', url], timeFact('Added', added_at)]),
    ),
    ...listing.logins.flatMap((login) => section('Login', visitFacts(login))),
    ...listing.passkeys.flatMap(({ credential_id, enrolled_at, removed_at }) =>
      section(`Passkey ${credential_id}`, [
        timeFact('Added', enrolled_at),
        timeFact('Removed', removed_at),
      ]),
    ),
    ...listing.api_keys.flatMap(({ id, name, created_at, last_used_at, ended_at }) =>
      section(`API key ${id}`, [
        ['Name', name],
        timeFact('Made', created_at),
        timeFact('Last used', last_used_at),
        timeFact('Ended', ended_at),
      ]),
    ),
    ...(rest.length > 0 ? section('Other records', rest) : []),
  ];
}
