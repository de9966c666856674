// The part of an event that lies in plain.
import { dataOf, PERSON_ERASED, type AuditEvent } from '@freesign/domain';
import type { AllowList, StreamKind } from './stream-kind.ts';

/** No whole event's data begins like this, since that has its version first. */
const MARK = '{"skeleton":true';

const ALWAYS_PLAIN: AllowList = { v: true, at: true };

export const hasSkeletonMark = (event: AuditEvent): boolean =>
  event.event_data_json.startsWith(MARK);

function allowedOf(value: unknown, list: true | AllowList): unknown {
  if (list === true || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => allowedOf(each, list));
  // The list expects members here, so it does not vouch for a text in their place.
  if (typeof value !== 'object') return undefined;
  const allowed: Record<string, unknown> = {};
  for (const [member, inner] of Object.entries(value)) {
    const rule = Object.hasOwn(list, member) ? list[member] : undefined;
    if (rule) allowed[member] = allowedOf(inner, rule);
  }
  return allowed;
}

/** Whether the event says something of the device that caused it. */
export const hasOrigin = ({ ip_hash, user_agent_hash, cf_country }: AuditEvent): boolean =>
  ip_hash !== null || user_agent_hash !== null || cf_country !== null;

/**
 * The event without all that its kind does not allow. One that holds nothing else is returned
 * itself, and so is a skeleton.
 */
export function skeletonOf(kind: StreamKind, event: AuditEvent, hasEncrypted = false): AuditEvent {
  if (hasSkeletonMark(event) || event.event_type === PERSON_ERASED) return event;
  const data = dataOf(event);
  const list = { ...ALWAYS_PLAIN, ...kind.plain[event.event_type] };
  const allowed = allowedOf(data, list) as object;
  const isImpersonal =
    !hasOrigin(event) &&
    !hasEncrypted &&
    JSON.stringify(allowedOf(data, { ...list, salt: true })) === event.event_data_json;
  if (isImpersonal) return event;
  // Data that is damaged stays so, or a projection would take it for a good skeleton.
  const isDamaged = !('v' in data) && JSON.stringify(data) !== event.event_data_json;
  return {
    ...event,
    event_data_json: isDamaged ? MARK : JSON.stringify({ skeleton: true, ...allowed }),
    ip_hash: null,
    user_agent_hash: null,
    cf_country: null,
  };
}
