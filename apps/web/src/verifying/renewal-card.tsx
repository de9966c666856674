import type { Api, ExtendedPdf } from '@freesign/client';
import type { PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import type { Extras } from '../worker/verify.ts';
import { FreshBundle } from './fresh-bundle.tsx';
import { useSay } from './say.tsx';

interface Props {
  api: Api;
  file: File;
  report: PdfReport;
  extras: Extras;
  add: (more: Partial<Extras>) => Promise<void>;
  renew: (extras: Extras) => Promise<ExtendedPdf>;
}

/** Stands under the answer, since the card may be far below. */
export function RenewalDue({ report: { proof_until } }: { report: PdfReport }): ReactNode {
  const t = useTranslations('report');
  if (proof_until?.state !== 'due') return null;
  return (
    <p className="notice warn screen-only" data-testid="renewal-due">
      {t('renew.due')} <a href="#renewal">{t('renew.dueLink')}</a>
    </p>
  );
}

/** Until when a valid file's proof holds, and the button that renews it. */
export function RenewalCard({ api, file, report, extras, add, renew }: Props): ReactNode {
  const t = useTranslations('report');
  const { run, isBusy, problem } = useAction();
  const [renewed, setRenewed] = useState<ExtendedPdf>();
  const lasting = report.proof_until;
  if (!lasting) return null;

  // The command names its files alike, and finds a bundle by its PDF's name.
  const stem = `${file.name.replace(/(\.extended(-\d+)?)?\.pdf$/i, '')}.extended`;
  const save = ({ tail }: ExtendedPdf): void =>
    download(`${stem}.pdf`, 'application/pdf', file, tail);
  const renewAndSave = async (): Promise<void> => {
    const result = await renew(extras);
    setRenewed(result);
    save(result);
  };
  const hasLapsed = lasting.state === 'lapsed';
  const hasBundle = report.signatures.some(({ envelope_id }) => envelope_id);
  return (
    <section id="renewal" className="card stack" data-testid="renewal" data-state={lasting.state}>
      <h2>{t('renew.title')}</h2>
      <p data-testid="proof-until" className={renewed && 'print-only'}>
        {hasLapsed ? t('renew.lapsed') : <FindingText of={lasting.finding} />}
      </p>
      <div className="stack screen-only" aria-live="polite">
        {!hasLapsed && !renewed && (
          <>
            <p>{t('renew.explained')}</p>
            <div className="row">
              <button
                type="button"
                disabled={isBusy}
                onClick={() => run(renewAndSave)}
                data-testid="renew-button"
              >
                {isBusy ? t('renew.busy') : t('renew.button')}
              </button>
              <span className="hint">{t('renew.sends')}</span>
            </div>
          </>
        )}
        {renewed && <Outcome renewed={renewed} name={`${stem}.pdf`} save={() => save(renewed)} />}
        {renewed && hasBundle && (
          <FreshBundle api={api} name={`${stem}.proof.json`} old={extras.bundleFile} add={add} />
        )}
      </div>
      <Problem>{problem}</Problem>
    </section>
  );
}

function Outcome(props: { renewed: ExtendedPdf; name: string; save: () => void }): ReactNode {
  const { renewed, name, save } = props;
  const t = useTranslations('report');
  const say = useSay();
  const phrases = usePhrases();
  const issuers = [...new Set(renewed.missing.map(({ issuer }) => phrases.quoted(issuer)))];
  const names = phrases.list(issuers);
  return (
    <div className="stack" data-testid="renewed">
      <p className="notice file-name-in-text">{say({ key: 'renew.done', values: { name } })}</p>
      <p>
        <FindingText of={renewed.report.proof_until?.finding} />
      </p>
      {issuers.length > 0 && (
        <p className="notice warn" data-testid="renewal-missing">
          {t('renew.missing', { names })}
        </p>
      )}
      <div className="row">
        <button type="button" className="quiet" onClick={save} data-testid="save-renewed-button">
          {t('renew.saveAgain')}
        </button>
      </div>
    </div>
  );
}
