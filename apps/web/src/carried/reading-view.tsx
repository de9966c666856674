import type { FinishedCeremony } from '@freesign/client';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { StepHeading } from '../components/notice.tsx';
import { isFramed } from '../device/framing.ts';
import { DocumentView } from '../document/document-view.tsx';
import { bdi } from '../language/bdi.tsx';
import { PasskeyOffer } from '../signing/passkeys.tsx';
import { Confirmation } from './confirmation.tsx';
import { Downloads, DownloadUnfinished } from './downloads.tsx';
import { SendersWords, Signers } from './parties.tsx';
import { forgetRequest } from './saved-turns.ts';
import { standingOf } from './standing.ts';
import { useNews } from './use-news.ts';
import type { Visit } from './use-party.tsx';
import type { Version } from './use-version.ts';

interface Props extends Visit {
  version: Version;
  justSigned: FinishedCeremony | undefined;
  refresh: () => Promise<void>;
  decline: ReactNode;
  notYou: ReactNode;
  outcome?: ReactNode;
}

/** For everyone who has nothing to sign now. It follows the request while it is open. */
export function ReadingView({ version, refresh, ...props }: Props): ReactNode {
  const t = useTranslations('carried');
  const format = useFormatter();
  const { api, token, request, who, justSigned } = props;
  const visit = { api, token, request, who };
  const { pdf, password, report, isFinished } = version;
  useNews(api, token, request, () => void refresh());
  const { heading, next, tone } = standingOf(request, who, isFinished, { t, format });
  const forget = async (): Promise<void> => {
    if (!confirm(t('forgetQuestion'))) return;
    await forgetRequest(request.request_id, request.recipients.length);
    location.replace(isFramed() ? location.pathname + location.search : '/');
  };
  return (
    <div className="reading" data-testid="reading" data-status={request.status}>
      <section className="card stack">
        <div className="stack tight">
          <p className="hint">
            <bdi>{request.title}</bdi> · <bdi>{pdf.name}</bdi>
          </p>
          <StepHeading key={heading}>{heading}</StepHeading>
        </div>
        <p className={`notice ${tone}`} data-testid="what-is-next">
          {next}
        </p>
        {request.dispute && (
          <p className="notice warn" data-testid="dispute">
            {t.rich('disputed', { name: request.dispute.by.name, bdi })}{' '}
            <q dir="auto">{request.dispute.reason}</q>
          </p>
        )}
        {props.outcome}
        {isFinished && <Downloads {...visit} version={version} />}
        {justSigned && <PasskeyOffer api={api} record={justSigned} />}
      </section>
      <section className="desk" aria-label={t('document')}>
        <DocumentView key={report.sha256} file={pdf} password={password} />
      </section>
      <div className="stack">
        <Signers request={request} who={who} />
        {isFinished && <Confirmation {...visit} sha256={report.sha256} onConfirmed={refresh} />}
        <SendersWords request={request} />
        {props.decline}
        <div className="links">
          {!isFinished && <DownloadUnfinished pdf={pdf} />}
          {props.notYou}
          <button
            type="button"
            className="quiet"
            onClick={() => void forget()}
            data-testid="forget-button"
          >
            {t('forget')}
          </button>
        </div>
      </div>
    </div>
  );
}
