// What this browser remembers of a carried request, besides its key.
import { RequestTurn, type TurnRecord } from '@freesign/client';
import { delMany, entries, get, set } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';
import { forgetKey } from '../device/request-keys.ts';
import { saveOrWarn } from '../device/storage-failure.ts';
import { HOUR } from '../signing/saved-ceremonies.ts';
import { draftIdOf, forgetDraft } from '../signing/saved-drafts.ts';
import type { Who } from './standing.ts';

/** One signer's turn. Two people may share a device, so each position has its own. */
export interface SavedTurn {
  version: 1;
  savedAt: number;
  /** Until the turn counts. It holds what the signer entered. */
  record?: TurnRecord;
  /** Once the turn counts, only this is kept: with it the device can confirm or dispute. */
  session?: ReturnType<typeof RequestTurn.sessionOf>;
}

const turnIdOf = (requestId: string, position: number): string => `${requestId}:${position}`;

export const draftIdOfTurn = (requestId: string, position: number): string =>
  draftIdOf(turnIdOf(requestId, position));

/** What storage refused. It is newer than what storage has, and lasts while the tab is open. */
const inMemory = new Map<string, SavedTurn>();

export async function saveTurn(record: TurnRecord): Promise<void> {
  const kept = record.ceremony.final ? { session: RequestTurn.sessionOf(record) } : { record };
  const saved: SavedTurn = { version: 1, savedAt: Date.now(), ...kept };
  const id = turnIdOf(record.requestId, record.position);
  if (await saveOrWarn(() => set(id, saved, store('turns')))) inMemory.delete(id);
  else inMemory.set(id, saved);
}

export async function loadTurn(
  requestId: string,
  position: number,
): Promise<SavedTurn | undefined> {
  const id = turnIdOf(requestId, position);
  const saved = inMemory.get(id) ?? (await ifPossible(() => get<SavedTurn>(id, store('turns'))));
  return saved?.version === 1 ? saved : undefined;
}

export async function forgetTurn(requestId: string, position: number): Promise<void> {
  inMemory.delete(turnIdOf(requestId, position));
  await ifPossible(() => delMany([turnIdOf(requestId, position)], store('turns')));
}

/** Clears the turns that were left unfinished a week ago, when their envelopes expired. */
export async function clearStaleTurns(): Promise<void> {
  await ifPossible(async () => {
    const all = await entries<string, SavedTurn>(store('turns'));
    const stale = all.filter(
      ([, turn]) => turn.record && Date.now() - turn.savedAt > 7 * 24 * HOUR,
    );
    await delMany(
      stale.map(([id]) => id),
      store('turns'),
    );
  });
}

export const saveWho = (requestId: string, who: Who): Promise<void> =>
  ifPossible(() => set(requestId, { version: 1, who }, store('turns')));

export async function loadWho(requestId: string): Promise<Who | undefined> {
  const saved = await ifPossible(() => get<{ version: 1; who: Who }>(requestId, store('turns')));
  return saved?.version === 1 ? saved.who : undefined;
}

/** Removes the key, and every turn and draft of the request. */
export async function forgetRequest(requestId: string, signerCount: number): Promise<void> {
  await forgetKey(requestId);
  for (let position = 1; position <= signerCount; position++) {
    await forgetTurn(requestId, position);
    await forgetDraft(draftIdOfTurn(requestId, position));
  }
  await ifPossible(() => delMany([requestId], store('turns')));
}
