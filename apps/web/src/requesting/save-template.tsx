import { messageOf, unshared } from '@freesign/crypto';
import { FieldSpecError } from '@freesign/pdf';
import { useState, type ReactNode } from 'react';
import { openBulk } from '../bulk/open-bulk.ts';
import { download, stemOf } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import type { Edited } from '../filling/use-history.ts';
import { PREFILLED, roleOf, withSigner, type Draft, type DraftField } from './draft.ts';
import type { OpenedForRequest } from './open-for-request.ts';
import { hasTemplate, keepTemplate, templateFile } from './saved-templates.ts';
import { planOf } from './template-draft.ts';

interface Props {
  opened: OpenedForRequest;
  state: Edited<Draft>;
  onFieldRefused: (field: DraftField, problem: string) => void;
}

const NO_ROOM = 'This browser cannot keep the template. Download it, and drop that file next time.';

/** Makes a template of the draft, for this device's list or as a file. */
export function SaveTemplate({ opened, state, onFieldRefused }: Props): ReactNode {
  const { value: draft, edit } = state;
  const [typedName, setName] = useState(stemOf(opened.file));
  const [keepsValues, setKeepsValues] = useState(true);
  const [kept, setKept] = useState<Draft>();
  const { run, isBusy, problem } = useAction();
  const name = typedName.trim() || stemOf(opened.file);
  const hasValues = draft.fields.some(({ owner, value }) => owner === PREFILLED && value);

  async function make(): Promise<File> {
    try {
      const tail = await opened.document.templateTail(planOf(draft, opened.proposals, keepsValues));
      return templateFile({ name, pdf: new Blob([opened.file, unshared(tail)]) });
    } catch (error) {
      const field = error instanceof FieldSpecError ? draft.fields[error.index] : undefined;
      if (field) onFieldRefused(field, messageOf(error));
      throw error;
    }
  }

  async function keep(): Promise<void> {
    setKept(undefined);
    const file = await make();
    if ((await hasTemplate(name)) && !confirm(`Replace your template “${name}”?`)) return;
    await keepTemplate(name, draft.signers.map(roleOf), file).catch((cause: unknown) => {
      throw new Error(NO_ROOM, { cause });
    });
    setKept(draft);
  }

  async function save(): Promise<void> {
    const file = await make();
    download(file.name, file.type, file);
  }

  return (
    <details className="card">
      <summary data-testid="save-as-template">Save as a template, or send to many</summary>
      <form
        className="stack"
        aria-label="Template"
        onSubmit={(event) => {
          event.preventDefault();
          run(keep);
        }}
      >
        <p className="hint">
          It keeps the PDF, the roles, the fields, the title and the message, and nobody’s name or
          address. The server gets none of it.
        </p>
        <label className="field">
          Template’s name
          <input
            value={typedName}
            onChange={({ target }) => setName(target.value)}
            dir="auto"
            maxLength={100}
            spellCheck={false}
            data-testid="template-name-input"
          />
          <span className="hint">Signers see it as the file’s name.</span>
        </label>
        {draft.signers.map(({ key, role }, i) => (
          <label className="field" key={key}>
            Role of signer {i + 1}
            <input
              value={role}
              placeholder={`Signer ${i + 1}`}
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
            Keep what I have filled in
          </label>
        )}
        <Problem>{problem}</Problem>
        {kept === draft && (
          <p className="notice" role="status" data-testid="template-saved">
            Saved. It is in the list on this device. Download it too, in case the browser’s data is
            cleared.
          </p>
        )}
        <div className="row">
          <button disabled={isBusy} data-testid="keep-template-button">
            Save on this device
          </button>
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(save)}
            data-testid="download-template-button"
          >
            Download
          </button>
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(async () => openBulk(await make()))}
            data-testid="send-to-many-button"
          >
            Send to many
          </button>
        </div>
      </form>
    </details>
  );
}
