import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';
import { fonts, onceInWorker } from '../worker/connect.ts';
import { download } from './download.ts';
import { ExplainedButton } from './explained-button.tsx';
import { Problem } from './notice.tsx';
import { useAction } from './use-action.ts';

/** The proof bundle, and the audit certificate that is made from it on this device. */
export function ProofDownloads({
  stem,
  fetchBundle,
  children,
}: {
  stem: string;
  fetchBundle: () => Promise<Uint8Array>;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslations('components.proof');
  const language = useLanguage();
  const { run, problem } = useAction();
  const saveCertificate = async (): Promise<void> => {
    const bundle = await fetchBundle();
    const pdf = await onceInWorker((work) => work.auditCertificate(bundle, fonts, language));
    download(`${stem}.audit.pdf`, 'application/pdf', pdf);
  };
  return (
    <div className="stack tight">
      <ExplainedButton
        hint={t('certificateHint')}
        onClick={() => run(saveCertificate)}
        data-testid="download-audit-certificate-button"
      >
        {t('auditCertificate')}
      </ExplainedButton>
      <ExplainedButton
        hint={t('bundleHint')}
        onClick={() =>
          run(async () => download(`${stem}.proof.json`, 'application/json', await fetchBundle()))
        }
        data-testid="download-proof-bundle-button"
      >
        {t('bundle')}
      </ExplainedButton>
      {children}
      <Problem>{problem}</Problem>
    </div>
  );
}
