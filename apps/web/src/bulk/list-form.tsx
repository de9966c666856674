import { csvFile, headingsFor } from '@freesign/client';
import { useEffect, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { NameInput } from '../requesting/person-inputs.tsx';
import type { Choices } from '../requesting/saved-bulk.ts';
import type { OpenedForBulk } from './open-for-bulk.ts';

interface Props {
  opened: OpenedForBulk;
  choices: Choices;
  isBusy: boolean;
  onChange: (changes: Partial<Choices>) => void;
  onCheck: () => void;
  /** Progress and problems. */
  children: ReactNode;
}

/** The list, and what all of its requests share. */
export function ListForm({ opened, choices, isBusy, onChange, ...props }: Props): ReactNode {
  const t = useTranslations('bulk');
  const headings = headingsFor(opened.template);
  const take = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    const list = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    onChange({ list, ignoredColumns: [] });
  };
  useEffect(() => {
    const listening = new AbortController();
    const onDrop = (event: DragEvent): void => {
      event.preventDefault();
      void take(event.dataTransfer?.files[0]);
    };
    addEventListener('dragover', (event) => event.preventDefault(), listening);
    addEventListener('drop', onDrop, listening);
    return () => listening.abort();
  }, []);
  const saveEmptyList = (): void =>
    download(`${stemOf(opened.file)}.csv`, 'text/csv', csvFile([headings]));
  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        props.onCheck();
      }}
    >
      <fieldset className="stack bulk-choices" disabled={isBusy}>
        <p className="file-name-in-text">
          {t.rich('form.columns', {
            columns: headings.join(', '),
            headings: (text) => (
              <strong data-testid="headings">
                <bdi translate="no">{text}</bdi>
              </strong>
            ),
          })}{' '}
          <button
            type="button"
            className="quiet"
            onClick={saveEmptyList}
            data-testid="empty-list-button"
          >
            {t('form.emptyList')}
          </button>
        </p>
        <p className="hint">
          {t.rich('form.languageColumn', {
            heading: 'language',
            example: 'ja',
            code: (text) => <code>{text}</code>,
          })}
        </p>
        <label className="drop">
          <input
            type="file"
            accept=".csv,.tsv,.txt,text/csv"
            // Emptied, so that the same file counts again once it is corrected.
            onChange={({ target }) =>
              void take(target.files?.[0]).then(() => {
                target.value = '';
              })
            }
            data-testid="csv-input"
          />
          <span className={choices.list ? 'button' : 'button primary'}>
            {choices.list ? t('form.chooseAgain') : t('form.choose')}
          </span>
          <span className="hint file-name-in-text" data-testid="list-name">
            {choices.list ? <bdi>{choices.list.name}</bdi> : t('form.csv')}
          </span>
        </label>
        <NameInput
          label={t('form.yourName')}
          value={choices.senderName}
          onChange={(senderName) => onChange({ senderName })}
          isOwn
          testId="sender-name-input"
        />
        <label className="field">
          {t('form.title')}
          <input
            value={choices.title}
            onChange={({ target }) => onChange({ title: target.value })}
            placeholder={t('defaultTitle')}
            dir="auto"
            maxLength={200}
            data-testid="title-input"
          />
        </label>
        <label className="field">
          {t('form.message')}
          <textarea
            value={choices.message}
            onChange={({ target }) => onChange({ message: target.value })}
            dir="auto"
            rows={3}
            maxLength={2000}
          />
          <span className="hint">{t('form.seen')}</span>
        </label>
        {opened.template.roles.length > 1 && (
          <label className="tick">
            <input
              type="checkbox"
              checked={choices.isAnyOrder}
              onChange={({ target }) => onChange({ isAnyOrder: target.checked })}
            />
            {t('form.anyOrder')}
          </label>
        )}
        <div className="row">
          <button className={choices.list ? 'primary' : undefined} data-testid="check-list-button">
            {t('form.check')}
          </button>
          <span className="hint">{t('form.nothingSent')}</span>
        </div>
      </fieldset>
      {props.children}
    </form>
  );
}
