// Record format 2: `event` is a skeleton, and `encrypted` holds all the rest in boxes.
import type { AuditEvent } from '@freesign/domain';
import * as z from 'zod';
import type { StoredEvent } from './event-store.ts';

const PREFIX = '2.';

const boxSchema = z.object({ owner: z.string(), key: z.string(), text: z.string() });
const boxesSchema = z.object({
  /** The data and the origin. */
  event: boxSchema,
  encrypted: boxSchema.optional(),
  parts: z.array(boxSchema).optional(),
});

/** Ciphertext under the data key that it names. */
export type Box = z.infer<typeof boxSchema>;
export type Boxes = z.infer<typeof boxesSchema>;
export type Slot = keyof Boxes;

/** What the `event` box holds. */
export type Hidden = Pick<
  AuditEvent,
  'event_data_json' | 'ip_hash' | 'user_agent_hash' | 'cf_country'
>;

/** Whether a record is of format 2. It must have been read with its encrypted part. */
export const isProtected = ({ encrypted }: StoredEvent): boolean =>
  encrypted?.startsWith(PREFIX) ?? false;

export const writeBoxes = (boxes: Boxes): string => PREFIX + JSON.stringify(boxes);

/** Undefined for a record of format 1, and for one whose boxes are damaged. */
export function readBoxes(record: StoredEvent): Boxes | undefined {
  if (!isProtected(record)) return undefined;
  try {
    return boxesSchema.parse(JSON.parse(record.encrypted?.slice(PREFIX.length) ?? ''));
  } catch {
    return undefined;
  }
}

export const allBoxes = ({ event, encrypted, parts = [] }: Boxes): Box[] =>
  encrypted ? [event, encrypted, ...parts] : [event, ...parts];

/**
 * What each box is authenticated with. So none opens where the skeleton was changed, or a box was
 * moved, dropped or given to another owner: projections see only what agrees with the hashed event.
 */
export function contextOf(skeleton: AuditEvent, owners: readonly string[], slot: Slot): string {
  return JSON.stringify([
    slot,
    owners,
    skeleton.id,
    skeleton.envelope_id,
    skeleton.seq,
    skeleton.signer_id,
    skeleton.event_type,
    skeleton.event_data_json,
    skeleton.prev_event_hash,
    skeleton.event_hash,
    skeleton.created_at,
  ]);
}
