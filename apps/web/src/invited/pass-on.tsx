import type { InvitationAnswer } from '@freesign/evidence';
import { loadTranslator } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { bdi } from '../language/bdi.tsx';
import { useLanguage } from '../language/use-language.ts';

/** The service cannot deliver the file, so the signer must. */
export function PassOn({
  invitation: { title, pass_to, recipient, recipients },
  signed,
  statusIfVoid,
}: {
  invitation: InvitationAnswer;
  signed: File;
  statusIfVoid: () => Promise<InvitationAnswer['status'] | undefined>;
}): ReactNode {
  const t = useTranslations('invited');
  const language = useLanguage();
  const { value: status } = useAnswer(statusIfVoid);
  // The mail is in its reader's language, and in this page's where that is unknown or not here yet.
  const { value: reader } = useAnswer(async () => {
    if (!pass_to.language || pass_to.language === language) return undefined;
    return { t: await loadTranslator(pass_to.language, 'invited') };
  });
  if (status) return <Problem>{t('passOn.doesNotCount', { status })}</Problem>;
  const isLast = recipient.position === recipients.length;
  const toLast = recipients.length === 1 ? 'passOn.toSender' : 'passOn.toAll';
  const write = reader?.t ?? t;
  const subject = write(isLast ? 'mail.finishedSubject' : 'mail.turnSubject', { title });
  const text = write(isLast ? 'mail.finishedText' : 'mail.turnText');
  const address = encodeURIComponent(pass_to.email).replace('%40', '@');
  const query = `subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(text)}`;
  const mail = `mailto:${address}?${query}`;
  const share = { files: [signed], title: subject, text };
  return (
    <div className="notice warn stack tight" data-testid="pass-on">
      <p>
        {t.rich(isLast ? toLast : 'passOn.toNext', {
          name: pass_to.name,
          address: pass_to.email,
          bdi,
          strong: (words) => <strong>{words}</strong>,
        })}{' '}
        {t('passOn.asItIs')}
      </p>
      <div className="row">
        {navigator.canShare?.(share) && (
          <button
            type="button"
            onClick={() => navigator.share(share).catch(() => undefined)}
            data-testid="share-button"
          >
            {t('passOn.share')}
          </button>
        )}
        <a className="button" href={mail} data-testid="prepared-mail-link">
          {t('passOn.write')}
        </a>
        <span className="hint">{t('passOn.attach')}</span>
      </div>
    </div>
  );
}
