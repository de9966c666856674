import type { FormField } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import { Fragment, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { StepHeading } from '../components/notice.tsx';
import { DocumentView } from '../document/document-view.tsx';
import { isBlank, textOf } from '../filling/field-values.ts';
import { useLabelledFields } from '../invited/use-labelled-fields.ts';
import { bdi } from '../language/bdi.tsx';
import type { OpenedDocument } from '../signing/open-document.ts';
import { recipientAt } from './standing.ts';
import type { Version } from './use-version.ts';

interface Props {
  version: Version;
  opened: OpenedDocument;
  /** The hash of the version that the signer had read. */
  since: string;
  onGoOn: () => void;
}

function valueOf(field: FormField, t: Translator<'carried.movedOn'>): string {
  if (field.type === 'checkbox') return t(field.value === true ? 'ticked' : 'notTicked');
  return isBlank(field.value) ? t('leftEmpty') : textOf(field, field.value);
}

/** Nobody signs what they have not been shown, so others' entries are shown before going on. */
export function MovedOn({ version, opened, since, onGoOn }: Props): ReactNode {
  const t = useTranslations('carried.movedOn');
  const tCarried = useTranslations('carried');
  const fields = useLabelledFields(opened.form.fields);
  const { request, pdf, password, report } = version;
  const { parts } = request.version;
  const added = parts.slice(parts.findIndex(({ sha256 }) => sha256 === since) + 1);
  const signers = added.flatMap(({ position }) => recipientAt(request, position ?? 0) ?? []);
  const isRead = opened.summary.sha256 === report.sha256;
  const entriesOf = (position: number): FormField[] =>
    fields.filter((field) => field.position === position && field.type !== 'signature');
  return (
    <div className="reading" data-testid="moved-on">
      <div className="card stack">
        <StepHeading>{t(signers.length > 0 ? 'othersSigned' : 'withdrawn')}</StepHeading>
        <p className="notice warn">{t('notYet')}</p>
        {isRead &&
          signers.map(({ position, name }) => (
            <section key={position} className="stack tight">
              <h2>{t.rich('hasSigned', { name, bdi })}</h2>
              <dl className="facts entries">
                {entriesOf(position).map((field) => (
                  <Fragment key={field.name}>
                    <dt dir="auto">{field.label}</dt>
                    <dd dir="auto">{valueOf(field, t)}</dd>
                  </Fragment>
                ))}
              </dl>
            </section>
          ))}
        <button
          type="button"
          className="primary"
          disabled={!isRead}
          onClick={onGoOn}
          data-testid="go-on-button"
        >
          {t('goOn')}
        </button>
      </div>
      <section className="desk" aria-label={tCarried('document')}>
        <DocumentView key={report.sha256} file={pdf} password={password} />
      </section>
    </div>
  );
}
