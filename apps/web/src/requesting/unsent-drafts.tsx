import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useAnswer } from '../components/use-answer.ts';
import { bdi } from './rich-text.tsx';
import { forgetRequest, unsentRequests, type SavedRequest } from './saved-requests.ts';

/** Requests that were begun in this browser and not sent. */
export function UnsentDrafts({ onOpen }: { onOpen: (saved: SavedRequest) => void }): ReactNode {
  const t = useTranslations('composing');
  const { value: drafts = [], reload } = useAnswer(unsentRequests);
  const discard = ({ id }: SavedRequest): void => {
    if (confirm(t('composer.discardQuestion'))) void forgetRequest(id).then(reload);
  };
  return drafts.map((saved) => (
    <div key={saved.id} className="notice row apart" data-testid="unsent-draft">
      <span className="file-name-in-text">
        {t.rich('composer.unsent', { name: saved.fileName, bdi })}
      </span>
      <span className="row">
        <button type="button" onClick={() => onOpen(saved)}>
          {t('composer.continue')}
        </button>
        <button type="button" className="quiet" onClick={() => discard(saved)}>
          {t('composer.discard')}
        </button>
      </span>
    </div>
  ));
}
