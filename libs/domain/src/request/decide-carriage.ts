// The rules of a request whose encrypted file is on the server. Revisions are serial, so one
// envelope at a time has the hold, and only it may sign, seal and finalize.
import { refuse, secondsAfter } from '../decider.ts';
import type { Attempt, CarriageCommand, RecordVisit, StorePart, UseHold } from './commands.ts';
import type { CarriageEvent } from './events.ts';
import { isSender } from './evolve-carriage.ts';
import { SENDER } from './outbox.ts';
import { carriageOf, mustBeOpenTurn, recipientAt } from './rules.ts';
import { newestHash, requestStatus, type Carriage, type SigningRequest } from './state.ts';

const HOLD_SECONDS = 60;

/** Refuses a request that is passed by hand. */
export function decideCarriage(request: SigningRequest, command: CarriageCommand): CarriageEvent[] {
  const { deletedAt, isPurged } = carriageOf(request);
  const at = command.now;
  switch (command.type) {
    case 'hold':
      return hold(request, command);
    case 'useHold':
      return keepHold(request, command);
    case 'storePart':
      return storePart(request, command);
    case 'recordOpening':
      return recordOpening(request, command);
    case 'recordFetch':
      return recordFetch(request, command);
    case 'replaceLink':
      return [{ type: 'link.replaced', at, data: { link_id: command.newSharedLinkId } }];
    case 'deleteFiles':
      if (requestStatus(request, at) === 'pending') {
        refuse('request_open', 'People still need the file to sign. Cancel the request first.');
      }
      return deletedAt ? [] : [{ type: 'files.deleted', at, data: {} }];
    case 'recordPurge':
      return deletedAt && !isPurged ? [{ type: 'files.purged', at, data: {} }] : [];
  }
}

/**
 * The hold of another recipient, while it lasts. One's own does not stand in the way: the code
 * moves to a new envelope, or the signer starts again on another device.
 */
export function rivalHold(
  request: SigningRequest,
  position: number,
  now: string,
): Carriage['hold'] {
  const current = request.carriage?.hold;
  return current && current.position !== position && now < current.until ? current : undefined;
}

function hold(request: SigningRequest, attempt: Attempt & { now: string }): CarriageEvent[] {
  const { envelopeId, turnId, now } = attempt;
  const { position } = mustBeOpenTurn(request, turnId, now);
  if (rivalHold(request, position, now)) {
    refuse('turn_held', 'Someone else is signing right now. Try again in a moment.');
  }
  // Not every step renews it, or a turn would be mostly these events.
  const current = request.carriage?.hold;
  const isFresh =
    current?.envelopeId === envelopeId && current.until > secondsAfter(now, HOLD_SECONDS / 2);
  if (isFresh) return [];
  const until = secondsAfter(now, HOLD_SECONDS);
  return [{ type: 'turn.held', at: now, data: { position, envelope_id: envelopeId, until } }];
}

/** A hold that ran out is still good while nobody else has taken it. */
function keepHold(request: SigningRequest, command: Omit<UseHold, 'type'>): CarriageEvent[] {
  const { envelopeId, turnId, documentSha256, finalSha256, now } = command;
  mustBeOpenTurn(request, turnId, now);
  if (documentSha256 !== newestHash(request)) {
    refuse(
      'wrong_revision',
      'The file has changed since you began. Fetch its newest version, and sign that.',
    );
  }
  const current = request.carriage?.hold;
  if (current?.envelopeId !== envelopeId) {
    refuse('hold_needed', 'This envelope does not hold the turn. Take the hold, and try again.');
  }
  if (finalSha256 && current.part?.finalSha256 !== finalSha256) {
    refuse('part_needed', 'Upload what you added to the file, with this hash, before finalizing.');
  }
  return hold(request, command);
}

function storePart(request: SigningRequest, command: StorePart): CarriageEvent[] {
  const { part, finalSha256, now, ...attempt } = command;
  const renewal = keepHold(request, { ...attempt, now });
  const stored = request.carriage?.hold?.part;
  if (stored?.uploadId === part.uploadId && stored.finalSha256 === finalSha256) return renewal;
  const data = { upload_id: part.uploadId, size: part.size, final_pdf_sha256: finalSha256 };
  return [...renewal, { type: 'part.stored', at: now, data }];
}

function recordOpening(request: SigningRequest, { by, now }: RecordVisit): CarriageEvent[] {
  if (by === SENDER) return [];
  if (by !== undefined && by > 0) recipientAt(request, by);
  const { opened, openedAt } = carriageOf(request);
  const isFirstOfLink = !openedAt && !isSender(request, by);
  const isFirstOfParty = by !== undefined && !opened[by];
  return isFirstOfLink || isFirstOfParty ? [{ type: 'link.opened', at: now, data: { by } }] : [];
}

/** Only the finished file counts, since that is what a deletion would take from them. */
function recordFetch(request: SigningRequest, { by, now }: RecordVisit): CarriageEvent[] {
  if (by === undefined) return [];
  if (by > 0) recipientAt(request, by);
  if (request.status !== 'completed') return [];
  const ownPositions = request.recipients
    .filter((each) => each.isSender)
    .map((each) => each.position);
  const samePerson = isSender(request, by) ? [SENDER, ...ownPositions] : [by];
  return samePerson
    .filter((each) => !carriageOf(request).fetched[each])
    .map((each) => ({ type: 'result.fetched', at: now, data: { by: each } }));
}
