import { standingOfRequest, type RelationToRecord } from '@freesign/client';
import type { CodeAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import { isolated } from './say.tsx';

/**
 * What the server recorded under a code. Anyone can print a code on a page, so this vouches for no
 * file.
 */
export function CodeRecord({ record }: { record: CodeAnswer }): ReactNode {
  const { signers, title, final_pdf_sha256, vouched_by, transparency } = record;
  const t = useTranslations('verifying.record');
  const phrases = usePhrases();
  const standing = standingOfRequest(record);
  return (
    <dl className="card facts" data-testid="code-record">
      {title && (
        <>
          <dt>{t('title')}</dt>
          <dd>
            <bdi>{title}</bdi>
          </dd>
        </>
      )}
      <dt>{t('signedBy')}</dt>
      <dd>
        {signers.map(({ signer_name, signed_at }, i) => (
          <div key={i}>
            {t.rich('signer', isolated({ name: signer_name, time: phrases.time(signed_at) }))}
          </div>
        ))}
        {record.erased_at && <div>{t('otherErased', { day: phrases.day(record.erased_at) })}</div>}
      </dd>
      <dt>{t('file')}</dt>
      <dd>
        {final_pdf_sha256 ? <code>{final_pdf_sha256}</code> : t('noFile')}
        {vouched_by && (
          <div data-testid="vouched-by">
            <Vouchers of={vouched_by} />
          </div>
        )}
      </dd>
      {standing && (
        <>
          <dt>{t('request')}</dt>
          <dd>
            <FindingText of={standing.finding} english={standing.detail} />
          </dd>
        </>
      )}
      {transparency && (
        <>
          <dt>{t('log')}</dt>
          <dd>{t('entry', { entry: String(transparency.entry_id) })}</dd>
        </>
      )}
    </dl>
  );
}

/** Who vouches for a request's final hash. The last signer comes first. */
function Vouchers({ of: [last, ...others] }: { of: readonly { name: string }[] }): ReactNode {
  const t = useTranslations('verifying.record');
  const phrases = usePhrases();
  if (!last) return t('unconfirmedUnnamed');
  const name = phrases.text(last.name);
  if (others.length === 0) return t('unconfirmed', { name });
  return t('confirmed', {
    name,
    names: phrases.list(others.map((each) => phrases.quoted(each.name))),
  });
}

/** Stands where the record would. */
export function ErasedRecord({ erasedAt }: { erasedAt: string }): ReactNode {
  const t = useTranslations('verifying.record');
  const phrases = usePhrases();
  return (
    <p className="notice" role="status" data-testid="erased-record">
      {t('erased', { day: phrases.day(erasedAt) })}
    </p>
  );
}

const TONES = { same: 'notice', later: 'notice', earlier: 'notice warn', unrelated: 'notice fail' };

/** Says whether the chosen file holds the signature that the code belongs to. */
export function CodeComparison(props: {
  relation: RelationToRecord;
  isRenewed: boolean;
}): ReactNode {
  const { relation, isRenewed } = props;
  const t = useTranslations('verifying.relation');
  return (
    <p className={TONES[relation]} data-testid="code-comparison">
      {t(relation === 'same' && isRenewed ? 'renewed' : relation)}
    </p>
  );
}
