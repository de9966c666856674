import {
  refuse,
  toDomainEvent,
  type AuditEvent,
  type DomainEvent,
  type LogEntry,
  type LogEvent,
} from '@freesign/domain';

type Finalized = DomainEvent<'envelope.finalized', Omit<LogEntry, 'envelope_id'>>;

const LOG_EVENT_TYPES: readonly string[] = [
  'log.appended',
  'log.head_signed',
] satisfies LogEvent['type'][];

/** An event of the log's stream. Throws where this process cannot read it. */
export function toLogEvent(stored: AuditEvent): LogEvent {
  const event = toDomainEvent<LogEvent>(stored);
  if (!LOG_EVENT_TYPES.includes(event.type)) {
    refuse('event_type_unknown', `This FreeSign does not know the event ${event.type}.`);
  }
  return event;
}

/** The entry that an `envelope.finalized` calls for. Throws where this process cannot read it. */
export function entryFor(finalized: AuditEvent): LogEntry {
  const { final_pdf_sha256, verification_code } = toDomainEvent<Finalized>(finalized).data;
  return { envelope_id: finalized.envelope_id, final_pdf_sha256, verification_code };
}
