import { isCarried, type RequestAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import type { Act } from './request-people.tsx';
import { dayOf, namesOf } from './standing.ts';

function datesOf(request: RequestAnswer): string {
  const { created_at, status, expires_at, files_deleted_at, files_kept_until } = request;
  const sent = `Sent ${dayOf(created_at)}.`;
  if (status === 'pending') return `${sent} Open until ${dayOf(expires_at)}.`;
  if (files_deleted_at) return `${sent} The server deleted its copy on ${dayOf(files_deleted_at)}.`;
  if (!files_kept_until) return sent;
  return `${sent} The server keeps its encrypted copy until ${dayOf(files_kept_until)}.`;
}

function deletionQuestion({ status, recipients }: RequestAnswer): string {
  const question = 'Delete the encrypted PDF from the server? Nobody can download it there again.';
  const without = recipients.filter(({ fetched_at }) => status === 'completed' && !fetched_at);
  return without.length > 0 ? `${question} Not downloaded yet by ${namesOf(without)}.` : question;
}

/** A request's dates, and the actions that are seldom needed and cannot be undone. */
export function RequestUpkeep({ request, act }: { request: RequestAnswer; act: Act }): ReactNode {
  const { request_id: id, status, is_redoing: isRedoing } = request;
  const hasFiles = isCarried(request) && !request.files_deleted_at;
  const button = (label: string, question: string, ...action: Parameters<Act>): ReactNode => (
    <button type="button" className="quiet" onClick={() => confirm(question) && act(...action)}>
      {label}
    </button>
  );
  return (
    <div className="row apart">
      <span className="hint">{datesOf(request)}</span>
      <span className="row small-actions">
        {hasFiles &&
          button(
            'Replace the link',
            'Replace the link? The old one stops working, and you must send the new one.',
            (sent) => sent.replaceLink(id),
            'The old link has ended. Send everyone the new one.',
          )}
        {isRedoing &&
          button(
            'Keep the earlier signatures',
            'Stop asking for new signatures? The request is then completed, as it was before.',
            (sent) => sent.cancel(id),
            'The request is completed again.',
          )}
        {status === 'pending' &&
          !isRedoing &&
          button(
            'Cancel the request',
            'Cancel this request? Nobody else can sign it then.',
            (sent) => sent.cancel(id),
            'The request is cancelled.',
          )}
        {hasFiles &&
          status !== 'pending' &&
          button(
            'Delete the server’s copy',
            deletionQuestion(request),
            (sent) => sent.deleteFiles(id),
            'The server’s copy is deleted.',
          )}
      </span>
    </div>
  );
}
