import type { PdfReport } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { checksOf } from './timeline-entries.ts';

/** The terms that this report uses, and no others. */
export function Terms({ report: { signatures, proof } }: { report: PdfReport }): ReactNode {
  const t = useTranslations('report');
  const shown = new Set(signatures.flatMap(checksOf));
  const applies = {
    signature: true,
    certificate: shown.has('chain'),
    list: signatures.some((each) => each.trust_list ?? each.timestamp_trust_list),
    timestamp: shown.has('timestamp'),
    ots: shown.has('ots'),
    evidence: shown.has('evidence'),
    receipt: shown.has('receipt') || proof !== null,
    witness: proof?.checks?.witnesses !== undefined,
    adobe: signatures.some(({ envelope_id, intact }) => envelope_id && intact),
  };
  const terms = (Object.keys(applies) as (keyof typeof applies)[]).filter((term) => applies[term]);
  return (
    <details className="screen-only" data-testid="terms">
      <summary>{t('term.title')}</summary>
      <dl className="terms">
        {terms.map((term) => (
          <div key={term}>
            <dt>{t(`term.${term}`)}</dt>
            <dd>{t(`meaning.${term}`)}</dd>
            {term === 'adobe' && (
              <dd>
                <a href="/guides/trust-freesign-in-adobe" target="_blank" hrefLang="en">
                  {t('term.adobeGuide')}
                </a>
              </dd>
            )}
          </div>
        ))}
      </dl>
    </details>
  );
}
