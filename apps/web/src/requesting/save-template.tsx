import { unshared } from '@freesign/crypto';
import { isolate } from '@freesign/messages';
import { FieldSpecError } from '@freesign/pdf';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import type { Edited } from '../filling/use-history.ts';
import { TranslatedError } from '../language/error-text.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { PREFILLED, roleOf, shownRole, withSigner, type Draft, type DraftField } from './draft.ts';
import { openBulk } from './open-bulk.ts';
import type { OpenedForRequest } from './open-for-request.ts';
import { hasTemplate, keepTemplate, templateFile } from './saved-templates.ts';
import { planOf } from './template-draft.ts';

interface Props {
  opened: OpenedForRequest;
  state: Edited<Draft>;
  onFieldRefused: (field: DraftField, problem: string) => void;
}

/** Makes a template of the draft, for this device's list or as a file. */
export function SaveTemplate({ opened, state, onFieldRefused }: Props): ReactNode {
  const t = useTranslations('templates');
  const composing = useTranslations('composing');
  const { value: draft, edit } = state;
  const errorText = useErrorText();
  const [typedName, setName] = useState(stemOf(opened.file));
  const [keepsValues, setKeepsValues] = useState(true);
  const [kept, setKept] = useState<Draft>();
  const { run, isBusy, problem } = useAction();
  const name = typedName.trim() || stemOf(opened.file);
  const hasValues = draft.fields.some(({ owner, value }) => owner === PREFILLED && value);

  async function make(): Promise<File> {
    try {
      const tail = await opened.document.templateTail(
        planOf(draft, opened.proposals, keepsValues, t),
      );
      return templateFile({ name, pdf: new Blob([opened.file, unshared(tail)]) });
    } catch (error) {
      const field = error instanceof FieldSpecError ? draft.fields[error.index] : undefined;
      if (field) onFieldRefused(field, errorText(error));
      throw error;
    }
  }

  async function keep(): Promise<void> {
    setKept(undefined);
    const file = await make();
    if ((await hasTemplate(name)) && !confirm(t('replaceQuestion', { name: isolate(name) })))
      return;
    await keepTemplate(name, draft.signers.map(roleOf), file).catch((cause: unknown) => {
      throw new TranslatedError('storage_unavailable', t('noRoom'), { cause });
    });
    setKept(draft);
  }

  async function save(): Promise<void> {
    const file = await make();
    download(file.name, file.type, file);
  }

  return (
    <details className="card">
      <summary data-testid="save-as-template">{t('summary')}</summary>
      <form
        className="stack"
        aria-label={t('template')}
        onSubmit={(event) => {
          event.preventDefault();
          run(keep);
        }}
      >
        <p className="hint">{t('keeps')}</p>
        <label className="field">
          {t('name')}
          <input
            value={typedName}
            onChange={({ target }) => setName(target.value)}
            dir="auto"
            maxLength={100}
            spellCheck={false}
            data-testid="template-name-input"
          />
          <span className="hint">{t('nameSeen')}</span>
        </label>
        {draft.signers.map(({ key, role }, i) => (
          <label className="field" key={key}>
            {t('role', { number: i + 1 })}
            <input
              value={shownRole(role, composing)}
              placeholder={composing('signers.numbered', { number: i + 1 })}
              onChange={({ target: { value } }) =>
                edit((now) => withSigner(now, key, { role: value }), `role ${key}`)
              }
              dir="auto"
              maxLength={100}
              spellCheck={false}
              data-testid="role-input"
            />
          </label>
        ))}
        {hasValues && (
          <label className="tick">
            <input
              type="checkbox"
              checked={keepsValues}
              onChange={({ target }) => setKeepsValues(target.checked)}
              data-testid="keep-values-checkbox"
            />
            {t('keepValues')}
          </label>
        )}
        <Problem>{problem}</Problem>
        {kept === draft && (
          <p className="notice" role="status" data-testid="template-saved">
            {t('saved')}
          </p>
        )}
        <div className="row">
          <button disabled={isBusy} data-testid="keep-template-button">
            {t('save')}
          </button>
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(save)}
            data-testid="download-template-button"
          >
            {t('download')}
          </button>
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(async () => openBulk(await make()))}
            data-testid="send-to-many-button"
          >
            {t('sendToMany')}
          </button>
        </div>
      </form>
    </details>
  );
}
