import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Party, SendersWords } from './parties.tsx';
import type { Who } from './standing.ts';

/** Everyone gets the same link. The answer is only a claim, until a code proves the address. */
export function WhoAreYou({
  request,
  onChoose,
}: {
  request: LinkAnswer;
  onChoose: (who: Who) => void;
}): ReactNode {
  const t = useTranslations('carried.who');
  const { title, sender, recipients } = request;
  const senderSigns = recipients.some(({ email }) => email === sender.email);
  return (
    <div className="narrow stack">
      <h1>
        <bdi>{title}</bdi>
      </h1>
      <SendersWords request={request} />
      <section className="card stack" aria-labelledby="who-heading">
        <h2 id="who-heading">{t('heading')}</h2>
        {recipients.map((recipient) => (
          <button
            key={recipient.position}
            type="button"
            className="party"
            onClick={() => onChoose(recipient.position)}
            data-testid={`who-${recipient.position}-button`}
          >
            <Party recipient={recipient} request={request} />
          </button>
        ))}
        <div className="links">
          <button
            type="button"
            className="quiet"
            onClick={() => onChoose('reader')}
            data-testid="who-reader-button"
          >
            {t('reader')}
          </button>
          {!senderSigns && (
            <button
              type="button"
              className="quiet"
              onClick={() => onChoose('sender')}
              data-testid="who-sender-button"
            >
              {t('sender')}
            </button>
          )}
        </div>
      </section>
      <p className="hint">{t('noAccount')}</p>
    </div>
  );
}
