import { isolate } from '@freesign/messages';
import type { PdfReport, SignatureReport } from '@freesign/verifier';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Chosen } from '../components/use-file-task.ts';
import { DocumentView } from '../document/document-view.tsx';
import { useSay } from './say.tsx';
import { shortNameOf } from './signers.ts';
import { Timeline } from './timeline.tsx';

/** The document beside its timeline, which can turn it back to the version that someone signed. */
export function DocumentPanel(props: { chosen: Chosen; report: PdfReport }): ReactNode {
  const { chosen, report } = props;
  const { verdict, signatures, request } = report;
  const t = useTranslations('report');
  const say = useSay();
  // A new object for each click, so that asking for the same version again scrolls to it again.
  const [viewed, setViewed] = useState<{ signature?: SignatureReport }>();
  const signature = viewed?.signature;
  const length = signature?.signed_length;
  const file = useMemo(
    () => (length ? chosen.file.slice(0, length) : chosen.file),
    [chosen.file, length],
  );
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!viewed) return;
    heading.current?.focus({ preventScroll: true });
    heading.current?.scrollIntoView();
  }, [viewed]);

  const name = signature ? shortNameOf(signature) : '';
  const label = signature ? t('document.version', { name: isolate(name) }) : t('document.now');
  const harm = (signature ? [signature] : signatures)
    .flatMap(({ changes }) => changes)
    .find(({ allowed, page }) => !allowed && page);
  const hasTimeline = signatures.length > 0 || Boolean(request);
  return (
    <div className={hasTimeline ? 'document-and-timeline' : undefined}>
      <section className="stack screen-only" data-testid="report-document">
        <h2 ref={heading} tabIndex={-1}>
          {t('document.title')}
        </h2>
        {signature && (
          <div className="notice row apart" data-testid="shown-version">
            <p>{say({ key: 'document.version', values: { name } })}</p>
            <button type="button" className="quiet" onClick={() => setViewed({})}>
              {t('document.back')}
            </button>
          </div>
        )}
        {!signature && (verdict === 'modified' || verdict === 'invalid') && (
          <p className="notice fail">{t('document.unreliable')}</p>
        )}
        <DocumentView
          file={file}
          password={chosen.password}
          firstPage={harm?.page ?? 1}
          label={label}
        />
      </section>
      {hasTimeline && (
        <Timeline
          report={report}
          file={chosen.file}
          onView={(shown) => setViewed({ signature: shown })}
        />
      )}
    </div>
  );
}
