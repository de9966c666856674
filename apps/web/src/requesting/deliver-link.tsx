import type { RequestAnswer } from '@freesign/evidence';
import { useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { invitationOf } from './invitation-text.ts';
import { useInvitationWords } from './use-invitation-words.ts';

/** The ways in which the sender passes the link on. The server never has its key, so it cannot. */
export function DeliverLink({
  request,
  link,
}: {
  request: RequestAnswer;
  link: string;
}): ReactNode {
  const t = useTranslations('requests');
  const { recipients, copies = [] } = request;
  const words = useInvitationWords([...recipients, ...copies]);
  const invitation = words && invitationOf(request, link, words);
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<'copied' | 'selected'>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome('copied');
    } catch {
      input.current?.select();
      setOutcome('selected');
    }
  };
  const share = invitation && { title: invitation.subject, text: invitation.text };
  return (
    <div className="stack deliver" data-testid="deliver-panel">
      <div className="row actions">
        <a className="button primary" href={invitation?.mailto} data-testid="prepared-mail-link">
          {t('deliver.write')}
        </a>
        {share && navigator.canShare?.(share) && (
          <button
            type="button"
            onClick={() => navigator.share(share).catch(() => undefined)}
            data-testid="share-button"
          >
            {t('deliver.share')}
          </button>
        )}
        <button type="button" onClick={() => void copy()} data-testid="copy-link-button">
          {t('deliver.copy')}
        </button>
      </div>
      <label className="field">
        <span className="unseen">{t('deliver.link')}</span>
        <input
          ref={input}
          value={link}
          dir="ltr"
          readOnly
          onFocus={({ target }) => target.select()}
          data-testid="request-link"
        />
      </label>
      <p role="status" className="hint">
        {t(`deliver.${outcome ?? 'whoever'}`)}
      </p>
    </div>
  );
}
