// What of a request's events lies in plain, and under whose data key the rest does.
import { dataOf, SENDER, type AuditEvent } from '@freesign/domain';
import {
  SHARED,
  type AllowList,
  type EventInStream,
  type Owner,
  type Part,
  type StreamKind,
} from '../../platform/events/stream-kind.ts';
import type { Parties, Party } from './parties.ts';

/** Has the receipts, which can outlast a party by the time that the others get to fetch them. */
export const RECEIPTS = 'receipts';
/** Has no data. Its address is the one that a sender's list asks for, and goes with the sender. */
export const LISTING = 'listing';

/** What a bundle needs, whole as it was before the first erasure. By stream. */
export type KeptEvents = Record<string, AuditEvent[]>;

/** The encrypted part of `proof.kept`. */
export interface KeptProof {
  /** Of the erased person, so that the operator can still find and end the wait. */
  addressHmac: string;
  events?: KeptEvents;
}

/** The name of a party's keys. A signer's is their link's id, which changes with the address. */
export function ownerName(who: number, linkIds: readonly string[]): string {
  if (who === SENDER) return 'sender';
  return who < 0 ? `copy${-who}` : (linkIds[who - 1] ?? SHARED.name);
}

const members = (...names: string[]): AllowList =>
  Object.fromEntries(names.map((name) => [name, true]));

const PLAIN: StreamKind['plain'] = {
  'request.created': {
    ...members('request_id', 'document_sha256', 'life_seconds'),
    recipients: { link_id: true, fields: members('type', 'page', 'x', 'y', 'width', 'height') },
  },
  'request.terms_set': {
    ...members('prepared', 'order', 'copy_count', 'sender_positions'),
    ...members('expires_at', 'remind_every_days'),
    file: members('link_id', 'upload_id', 'size'),
  },
  'request.completed': members('final_pdf_sha256', 'verification_code', 'envelope_ids'),
  'request.confirmed': members('by', 'final_pdf_sha256'),
  'turn.opened': members('position', 'turn_id'),
  'turn.held': members('position', 'envelope_id', 'until'),
  'turn.signed': members('position', 'envelope_id', 'final_pdf_sha256'),
  'turn.ignored': members('envelope_id', 'final_pdf_sha256'),
  'turn.declined': members('position'),
  'turn.disputed': members('position', 'by'),
  'turn.reset': members('position'),
  'recipient.reminded': members('position'),
  'recipient.corrected': members('position', 'link_id', 'is_sender'),
  'link.opened': members('by'),
  'link.replaced': members('link_id'),
  'part.stored': members('upload_id', 'size', 'final_pdf_sha256'),
  'result.fetched': members('by'),
  'mail.due': members('kind', 'to', 'about'),
  'mail.sent': members('mail_id'),
  'mail.refused': members('mail_id'),
  'parties.erased': members('who'),
  'proof.kept': members('until'),
};

function firstLinkIds(created: AuditEvent): string[] {
  const { recipients } = dataOf(created);
  if (!Array.isArray(recipients)) return [];
  return (recipients as ({ link_id?: string } | null)[]).map((each) => String(each?.link_id));
}

/** Each signer's link after these events. */
function linkIdsAfter(events: readonly AuditEvent[]): string[] {
  let linkIds: string[] = [];
  let beforeRedo: string[] = [];
  for (const event of events) {
    const type = event.event_type;
    if (type === 'request.created') linkIds = firstLinkIds(event);
    if (type === 'request.reopened') beforeRedo = [...linkIds];
    if (type === 'request.restored') linkIds = [...beforeRedo];
    if (type === 'recipient.corrected') {
      const { position, link_id } = dataOf(event);
      linkIds[Number(position) - 1] = String(link_id);
    }
  }
  return linkIds;
}

/** Whose device caused an event, as a mail's `to`. Not a number where the visitor did not say. */
function actorOf(event: AuditEvent | undefined, earlier: readonly AuditEvent[]): unknown {
  if (!event) return undefined;
  switch (event.event_type) {
    case 'turn.held':
    case 'turn.signed':
    case 'turn.declined':
      return dataOf(event).position;
    case 'link.opened':
    case 'result.fetched':
    case 'request.confirmed':
    case 'turn.disputed':
      return dataOf(event).by;
    case 'part.stored':
      return actorOf(
        earlier.findLast((each) => each.event_type === 'turn.held'),
        earlier,
      );
    case 'mail.due':
      // It has the origin of the command that called for it.
      return actorOf(
        earlier.findLast((each) => each.event_type !== 'mail.due'),
        earlier,
      );
    default:
      return SENDER;
  }
}

function ownerOf({ event, earlier }: EventInStream): Owner {
  if (['request.completed', 'proof.kept'].includes(event.event_type)) return { name: RECEIPTS };
  const actor = actorOf(event, earlier);
  // An unnamed visitor may be any party, so their trace goes with whoever is erased first.
  if (typeof actor !== 'number') return SHARED;
  return { name: ownerName(actor, actor > 0 ? linkIdsAfter(earlier) : []) };
}

/** Nothing where it is damaged: that must stop neither an upgrade nor an erasure. */
function contentOf<Value>({ event, encrypted, secrets }: EventInStream): Value | undefined {
  try {
    return secrets.decrypt<Value>(event.envelope_id, encrypted);
  } catch {
    return undefined;
  }
}

function withAddress(name: string, subject: EventInStream, email: string | undefined): Owner {
  return {
    name,
    addressHmac: email && subject.secrets.emailHmac(subject.event.envelope_id, email),
  };
}

function ownerOfEncrypted(subject: EventInStream): Owner | undefined {
  switch (subject.event.event_type) {
    case 'request.created':
      return SHARED;
    case 'recipient.corrected':
      return withAddress(String(subject.data.link_id), subject, contentOf<Party>(subject)?.email);
    case 'proof.kept':
      return { name: RECEIPTS, addressHmac: contentOf<KeptProof>(subject)?.addressHmac };
    default:
      return undefined;
  }
}

/** A sender's part of `request.created`. A signer's or a copy's is a `Party`. */
export type SendersPart = Omit<Parties, 'recipients' | 'copies'>;

/**
 * The encrypted part of `request.created` names everyone, so each also gets a copy of their own.
 */
function partsOf(subject: EventInStream): Part[] {
  const { event, data } = subject;
  if (event.event_type !== 'request.created') return [];
  const listing = { owner: { name: LISTING, addressHmac: String(data.sender_hmac) }, value: {} };
  const parties = contentOf<Parties>(subject);
  if (!parties) return [listing];
  const { recipients, copies = [], ...senders } = parties;
  const linkIds = firstLinkIds(event);
  const part = (who: number, email: string, value: Party | SendersPart): Part => ({
    owner: withAddress(ownerName(who, linkIds), subject, email),
    value,
  });
  return [
    listing,
    part(SENDER, senders.sender.email, senders),
    ...recipients.map((party, index) => part(index + 1, party.email, party)),
    ...copies.map((party, index) => part(-index - 1, party.email, party)),
  ];
}

/** Which keys go together is for `RequestErasure` to say, since the receipts may wait. */
export const requestKind: StreamKind = {
  prefix: 'req_',
  plain: PLAIN,
  ownerOf,
  ownerOfEncrypted,
  partsOf,
};
