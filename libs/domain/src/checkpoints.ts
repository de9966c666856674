// Under which name the log shows itself to witnesses, and which of them have refused it.
import { refuse, type Command, type Decider, type DomainEvent, type OfType } from './decider.ts';
import { mustHold, unknownEvent, unreadable } from './unreadable-event.ts';

/** The one stream that holds the log's origins and its witnesses' refusals. */
export const CHECKPOINTS_STREAM = 'checkpoints';

/** The first line of a checkpoint, and the verifier key of that name. */
export interface LogOrigin {
  origin: string;
  log_key: string;
}

/** A witness's word that the log does not continue what it has cosigned. */
export interface ForkRefusal {
  origin: string;
  /** Its verifier key. */
  witness: string;
  /** `shorter`: the witness has seen more entries than the log has. `different`: other entries. */
  fault: 'shorter' | 'different';
  /** Of the checkpoint that was refused. */
  tree_size: number;
  /** The size that the witness had cosigned, by its own word. */
  witness_size: number;
}

/** A refusal that the operator has not dealt with. */
export type ForkAlarm = ForkRefusal & { at: string };

export interface CheckpointsState {
  /** Oldest first. The last one is in use. */
  origins: LogOrigin[];
  /** Of the origin in use, and at most one for each witness. */
  alarms: ForkAlarm[];
}

export type CheckpointsCommand =
  | Command<'begin', LogOrigin>
  | Command<'beginAnew', LogOrigin>
  | Command<'recordRefusal', { refusal: ForkRefusal }>
  | Command<'dismiss', { witness: string }>;

export type CheckpointsEvent =
  | DomainEvent<'checkpoints.origin_set', LogOrigin>
  | DomainEvent<'checkpoints.refused', ForkRefusal>
  | DomainEvent<'checkpoints.refusal_dismissed', { witness: string }>;

const hasAlarm = ({ alarms }: CheckpointsState, witness: string): boolean =>
  alarms.some((alarm) => alarm.witness === witness);

function setOrigin(
  state: CheckpointsState,
  { origin, log_key, now }: OfType<CheckpointsCommand, 'begin' | 'beginAnew'>,
): CheckpointsEvent[] {
  if (state.origins.some((earlier) => earlier.origin === origin)) {
    refuse('origin_used', 'The log has had that origin before.');
  }
  return [{ type: 'checkpoints.origin_set', at: now, data: { origin, log_key } }];
}

function decide(state: CheckpointsState, command: CheckpointsCommand): CheckpointsEvent[] {
  const { now: at } = command;
  switch (command.type) {
    case 'begin':
      return state.origins.length > 0 ? [] : setOrigin(state, command);
    case 'beginAnew':
      return setOrigin(state, command);
    case 'recordRefusal': {
      const { refusal } = command;
      // The answer may have been on its way while the origin changed.
      if (refusal.origin !== state.origins.at(-1)?.origin) return [];
      if (hasAlarm(state, refusal.witness)) return [];
      return [{ type: 'checkpoints.refused', at, data: refusal }];
    }
    case 'dismiss': {
      const { witness } = command;
      if (!hasAlarm(state, witness)) return [];
      return [{ type: 'checkpoints.refusal_dismissed', at, data: { witness } }];
    }
  }
}

function evolve(state: CheckpointsState, event: CheckpointsEvent): CheckpointsState {
  const { type } = event;
  switch (type) {
    case 'checkpoints.origin_set': {
      mustHold(event, { origin: 'string', log_key: 'string' });
      const { origin, log_key } = event.data;
      return { origins: [...state.origins, { origin, log_key }], alarms: [] };
    }
    case 'checkpoints.refused':
      mustHold(event, { witness: 'string', tree_size: 'number', witness_size: 'number' });
      if (state.origins.length === 0) unreadable(event, "comes before the log's origin");
      return { ...state, alarms: [...state.alarms, { ...event.data, at: event.at }] };
    case 'checkpoints.refusal_dismissed': {
      mustHold(event, { witness: 'string' });
      const alarms = state.alarms.filter(({ witness }) => witness !== event.data.witness);
      return { ...state, alarms };
    }
    default:
      return unknownEvent(type);
  }
}

/**
 * Only the operator changes the origin or ends an alarm. A later cosignature does not end one,
 * since a witness that has lost its memory would cosign a fork too.
 */
export const checkpointsDecider: Decider<CheckpointsState, CheckpointsCommand, CheckpointsEvent> = {
  initial: { origins: [], alarms: [] },
  decide,
  evolve,
};
