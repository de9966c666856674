import { isCarried, type RequestAnswer } from '@freesign/evidence';
import { isolate, type Formatter, type Translator } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { dayOf } from '../language/day.ts';
import type { Act } from './request-people.tsx';

type Words = Translator<'requests'>;

function datesOf(request: RequestAnswer, t: Words, format: Formatter): string {
  const { created_at, status, expires_at, files_deleted_at, files_kept_until } = request;
  const sent = dayOf(created_at, format);
  if (status === 'pending') return t('upkeep.open', { sent, day: dayOf(expires_at, format) });
  if (files_deleted_at)
    return t('upkeep.deletedOn', { sent, day: dayOf(files_deleted_at, format) });
  if (!files_kept_until) return t('upkeep.sent', { sent });
  return t('upkeep.keptUntil', { sent, day: dayOf(files_kept_until, format) });
}

function deletionQuestion(
  { status, recipients }: RequestAnswer,
  t: Words,
  format: Formatter,
): string {
  const without = recipients.filter(({ fetched_at }) => status === 'completed' && !fetched_at);
  if (without.length === 0) return t('upkeep.deleteQuestion');
  const names = format.list(without.map(({ name }) => isolate(name)));
  return t('upkeep.deleteUnfetchedQuestion', { names });
}

/** A request's dates, and the actions that are seldom needed and cannot be undone. */
export function RequestUpkeep({ request, act }: { request: RequestAnswer; act: Act }): ReactNode {
  const t = useTranslations('requests');
  const format = useFormatter();
  const { request_id: id, status, is_redoing: isRedoing } = request;
  const hasFiles = isCarried(request) && !request.files_deleted_at;
  const button = (label: string, question: string, ...action: Parameters<Act>): ReactNode => (
    <button type="button" className="quiet" onClick={() => confirm(question) && act(...action)}>
      {label}
    </button>
  );
  return (
    <div className="row apart ruled upkeep">
      <span className="hint">{datesOf(request, t, format)}</span>
      <span className="row small-actions">
        {hasFiles &&
          button(
            t('upkeep.replace'),
            t('upkeep.replaceQuestion'),
            (sent) => sent.replaceLink(id),
            t('upkeep.replaced'),
          )}
        {isRedoing &&
          button(
            t('upkeep.keep'),
            t('upkeep.keepQuestion'),
            (sent) => sent.cancel(id),
            t('upkeep.kept'),
          )}
        {status === 'pending' &&
          !isRedoing &&
          button(
            t('upkeep.cancel'),
            t('upkeep.cancelQuestion'),
            (sent) => sent.cancel(id),
            t('upkeep.cancelled'),
          )}
        {hasFiles &&
          status !== 'pending' &&
          button(
            t('upkeep.delete'),
            deletionQuestion(request, t, format),
            (sent) => sent.deleteFiles(id),
            t('upkeep.deleted'),
          )}
      </span>
    </div>
  );
}
