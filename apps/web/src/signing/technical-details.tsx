import type { Api, FinishedCeremony } from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { ExplainedButton } from '../components/explained-button.tsx';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';

interface Props {
  api: Api;
  file: File;
  record: FinishedCeremony;
}

/** The part of a receipt that only an expert asks for. */
export function TechnicalDetails({ api, file, record: { seal, final } }: Props): ReactNode {
  const t = useTranslations('signing.receipt');
  const { run, problem } = useAction();
  const [isAnchorMissing, setAnchorMissing] = useState(false);
  const saveAnchor = async (): Promise<void> => {
    try {
      download(
        `${stemOf(file)}.ots`,
        'application/octet-stream',
        await api.bytes('GET', seal.ots_anchor.proof_download),
      );
    } catch (error) {
      if (!hasCode(error, 'proof_not_available')) throw error;
      setAnchorMissing(true);
    }
  };
  return (
    <details>
      <summary className="hint" data-testid="technical-details">
        {t('technical')}
      </summary>
      <div className="stack tight">
        <dl className="facts">
          <dt>{t('envelope')}</dt>
          <dd>
            <code data-testid="envelope-id">{final.envelope_id}</code>
          </dd>
          <dt translate="no">SHA-256</dt>
          <dd>
            <code>{final.final_pdf_sha256}</code>
          </dd>
        </dl>
        <ExplainedButton
          hint={t('anchorHint')}
          onClick={() => run(saveAnchor)}
          data-testid="download-ots-proof-button"
        >
          {t('anchor')}
        </ExplainedButton>
        {isAnchorMissing && (
          <p className="notice" role="status">
            {t('noAnchor')}
          </p>
        )}
        <Problem>{problem}</Problem>
      </div>
    </details>
  );
}
