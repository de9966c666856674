import { reportActivity } from '@freesign/client';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { ExplainedButton } from '../components/explained-button.tsx';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { dayOf } from '../language/day.ts';
import { useFindingText } from '../language/findings/finding-text.tsx';
import { useLanguage } from '../language/use-language.ts';
import { fonts } from '../worker/connect.ts';
import { BundleButton } from './bundle-button.tsx';
import { activityOf } from './standing.ts';
import type { Visit } from './use-party.tsx';
import type { Version } from './use-version.ts';

const PDF = 'application/pdf';

/** The finished file with its certificate and proof. */
export function Downloads({ version, ...visit }: Visit & { version: Version }): ReactNode {
  const t = useTranslations('carried.downloads');
  const proof = useTranslations('components.proof');
  const format = useFormatter();
  const language = useLanguage();
  const findingText = useFindingText();
  const { api, token, request, who } = visit;
  const { pdf, report, work } = version;
  const { run, isBusy, problem } = useAction();
  const stem = stemOf(pdf);
  const savePdf = (): void => {
    download(`${stem}.signed.pdf`, PDF, pdf);
    void reportActivity(api, token, 'fetched', activityOf(who));
  };
  const saveCertificate = async (): Promise<void> => {
    const headline = report.headline_findings && findingText(...report.headline_findings);
    const facts = { ...request, language, headline };
    download(`${stem}.certificate.pdf`, PDF, await work.requestCertificate(report, facts, fonts));
  };
  return (
    <>
      <button
        type="button"
        className="primary"
        onClick={savePdf}
        data-testid="download-signed-pdf-button"
      >
        {t('signed')}
      </button>
      {request.files_kept_until && (
        <p className="hint">{t('keptUntil', { day: dayOf(request.files_kept_until, format) })}</p>
      )}
      <div className="ruled stack tight">
        <h2>{proof('heading')}</h2>
        <ExplainedButton
          hint={proof('certificateHint')}
          disabled={isBusy}
          onClick={() => run(saveCertificate)}
          data-testid="download-certificate-button"
        >
          {t('certificate')}
        </ExplainedButton>
        <BundleButton {...visit} stem={`${stem}.signed`} />
        <Problem>{problem}</Problem>
      </div>
    </>
  );
}

/** Any file but the finished one is named for what it is. */
export function DownloadUnfinished({ pdf }: Pick<Version, 'pdf'>): ReactNode {
  const t = useTranslations('carried.downloads');
  return (
    <button
      type="button"
      className="quiet"
      onClick={() => download(`${stemOf(pdf)}.unfinished.pdf`, PDF, pdf)}
      data-testid="download-unfinished-button"
    >
      {t('unfinished')}
    </button>
  );
}
