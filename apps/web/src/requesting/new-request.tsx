import type { Api, DocumentSummary } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { MAX_RECIPIENTS, normalizeName, type RequestField } from '@freesign/domain';
import { useRef, useState, type ReactNode } from 'react';
import { FIELD_NAMES } from '../components/field-names.ts';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useFileTask, type Chosen } from '../components/use-file-task.ts';
import { DocumentView, type DocumentHandle } from '../document/document-view.tsx';
import { MovableBox, MOVING_HINT } from '../document/movable-box.tsx';
import { fonts } from '../worker/connect.ts';
import { newField, settleRecipients, type DraftRecipient } from './draft.ts';
import { RecipientEditor } from './recipient-editor.tsx';
import type { Login } from './sender-login.tsx';

interface Props {
  api: Api;
  login: Login;
  onDone: () => void;
}

/** From choosing a PDF to inviting its first signer. */
export function NewRequest(props: Props): ReactNode {
  const task = useFileTask(async (work, { file, password }, onProgress) => {
    const summary = await (await work.open(file, password, fonts, onProgress)).summary();
    const report = summary.signatureCount
      ? await work.verify(file, password, { trustFiles: [] }, onProgress)
      : undefined;
    if (report?.verdict === 'invalid' || report?.verdict === 'modified')
      throw new FreeSignError('earlier_signature_broken', report.headline);
    return summary;
  });
  if (task.state.step === 'done')
    return <Composer {...props} chosen={task.state} summary={task.state.result} />;
  return (
    <div className="narrow stack">
      <StepHeading>Which PDF should they sign?</StepHeading>
      <FileChooser task={task} />
      <div>
        <button type="button" className="quiet" onClick={props.onDone}>
          Back to your requests
        </button>
      </div>
    </div>
  );
}

function Composer({
  api,
  login,
  onDone,
  chosen,
  summary,
}: Props & { chosen: Chosen; summary: DocumentSummary }): ReactNode {
  const keys = useRef(0);
  const blank = (): DraftRecipient => ({ key: keys.current++, name: '', email: '', fields: [] });
  const [recipients, setRecipients] = useState(() => [blank()]);
  const [about, setAbout] = useState({ title: '', sender_name: '' });
  const view = useRef<DocumentHandle>(null);
  const { run, isBusy, problem } = useAction();
  const change = (index: number, changes: Partial<DraftRecipient>): void =>
    setRecipients((now) => now.map((each, i) => (i === index ? { ...each, ...changes } : each)));
  const moveEarlier = (index: number, recipient: DraftRecipient): void =>
    setRecipients(recipients.toSpliced(index, 1).toSpliced(index - 1, 0, recipient));
  const addField = (
    index: number,
    { fields }: DraftRecipient,
    type: RequestField['type'],
  ): void => {
    const everyones = recipients.flatMap((each) => each.fields);
    const field = newField(type, view.current?.currentPage() ?? 1, everyones);
    change(index, { fields: [...fields, field] });
    // The new box takes the focus, so that the arrow keys move it.
    const selector = `[data-testid="field-box-${index + 1}-${fields.length + 1}"]`;
    void view.current
      ?.reveal(field)
      .then(() => document.querySelector<HTMLElement>(selector)?.focus());
  };
  const send = async (): Promise<void> => {
    const body = {
      title: normalizeName(about.title),
      sender_name: normalizeName(about.sender_name),
      document_sha256: summary.sha256,
      recipients: settleRecipients(recipients, summary),
    };
    await api.call('POST', '/api/requests', { bearer: login.token, body, once: true });
    onDone();
  };
  const boxesOn = (page: number): ReactNode =>
    recipients.flatMap(({ key, fields }, i) =>
      fields.map(
        (field, n) =>
          field.page === page && (
            <MovableBox
              key={`${key}-${n}`}
              placement={field}
              label={`${FIELD_NAMES[field.type]} of signer ${i + 1}`}
              onRemove={() => change(i, { fields: fields.toSpliced(n, 1) })}
              testId={`field-box-${i + 1}-${n + 1}`}
              onChange={(box) => change(i, { fields: fields.with(n, { ...field, ...box }) })}
            >
              <span className="value">
                {i + 1}
                {field.type !== 'checkbox' && ` ${FIELD_NAMES[field.type]}`}
              </span>
            </MovableBox>
          ),
      ),
    );
  const textInput = (name: keyof typeof about, testId: string): ReactNode => (
    <input
      value={about[name]}
      onChange={({ target }) => setAbout({ ...about, [name]: target.value })}
      dir="auto"
      maxLength={200}
      required
      data-testid={testId}
    />
  );
  return (
    <div className="stack">
      <div className="row apart">
        <StepHeading className="file-name">
          <bdi>{chosen.file.name}</bdi>
        </StepHeading>
        <button type="button" className="quiet" onClick={onDone}>
          Discard
        </button>
      </div>
      <div className="workbench">
        <section className="stack tight pinned" aria-label="Document">
          {summary.allowance.restriction && (
            <p className="notice">
              This PDF is signed or restricted already, so each signer can have one signature field
              and no other.
            </p>
          )}
          <p className="hint">A new field appears on the page that is shown. {MOVING_HINT}</p>
          <DocumentView
            ref={view}
            file={chosen.file}
            password={chosen.password}
            pageCount={summary.pageCount}
            overlay={boxesOn}
          />
        </section>
        <form
          className="card stack"
          aria-label="Request"
          onSubmit={(event) => {
            event.preventDefault();
            run(send);
          }}
        >
          <label className="field">
            Title{textInput('title', 'title-input')}
            <span className="hint">It is in the mails and the receipt, so the server sees it.</span>
          </label>
          <label className="field">Your name{textInput('sender_name', 'sender-name-input')}</label>
          {recipients.map((recipient, i) => (
            <RecipientEditor
              key={recipient.key}
              position={i + 1}
              recipient={recipient}
              onlySignature={summary.allowance.restriction !== undefined}
              onChange={(changes) => change(i, changes)}
              onAddField={(type) => addField(i, recipient, type)}
              onMyself={() => change(i, { name: about.sender_name, email: login.email })}
              onEarlier={i > 0 ? () => moveEarlier(i, recipient) : undefined}
              onRemove={
                recipients.length > 1 ? () => setRecipients(recipients.toSpliced(i, 1)) : undefined
              }
            />
          ))}
          {recipients.length < MAX_RECIPIENTS && (
            <button
              type="button"
              onClick={() => setRecipients([...recipients, blank()])}
              data-testid="add-recipient-button"
            >
              Add another signer
            </button>
          )}
          <Problem>{problem}</Problem>
          <button className="primary" disabled={isBusy} data-testid="send-request-button">
            Invite the first signer
          </button>
        </form>
      </div>
    </div>
  );
}
