import type { ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import type { Edited } from '../filling/use-history.ts';
import { SsoButton } from '../sso/sso-button.tsx';
import type { Draft } from './draft.ts';
import { MoreTerms } from './more-terms.tsx';
import { AddressInput, NameInput } from './person-inputs.tsx';
import type { Sender } from './sender.ts';
import type { Sending } from './use-sending.ts';

interface Props {
  sender: Sender;
  state: Edited<Draft>;
  sending: Sending;
  /** Who signs. */
  children: ReactNode;
}

const CARRIED =
  'The PDF is encrypted on this device. You get one link that holds its key, and send that ' +
  'yourself, so the server can never read the document.';
const BY_HAND =
  'The PDF stays on this device. We mail each signer an invitation, and you pass the file on.';

/** Who signs, who asks, and on which terms. */
export function RequestForm({ sender, state, sending, children }: Props): ReactNode {
  const { value: draft, edit } = state;
  const { login, consent } = sender;
  const change = (name: 'senderName' | 'senderEmail' | 'title', value: string): void =>
    edit((now) => ({ ...now, [name]: value }), name);
  return (
    <form
      className="card stack"
      aria-label="Request"
      onSubmit={(event) => {
        event.preventDefault();
        sending.send();
      }}
    >
      <div className="stack" inert={sending.share !== undefined}>
        <h2>Who signs?</h2>
        {children}
        <fieldset className="stack tight signer">
          <legend>From</legend>
          {!login && <SsoButton sender={sender} />}
          <div className="pair">
            <NameInput
              label="Your name"
              value={draft.senderName}
              onChange={(name) => change('senderName', name)}
              isOwn
              testId="sender-name-input"
            />
            {!login && (
              <AddressInput
                label="Your email address"
                value={draft.senderEmail}
                onChange={(email) => change('senderEmail', email)}
                isOwn
                testId="email-input"
              />
            )}
          </div>
          {login ? <p className="hint">Sent as {login.email}.</p> : sending.rememberTick}
          <label className="field">
            Title (optional)
            <input
              value={draft.title}
              onChange={({ target }) => change('title', target.value)}
              placeholder="Document to sign"
              dir="auto"
              maxLength={200}
              data-testid="title-input"
            />
            <span className="hint">It is in the mails, so the server sees it.</span>
          </label>
        </fieldset>
        <MoreTerms state={state} canCarry={Boolean(consent.files)} />
      </div>
      <Problem>{sending.problem}</Problem>
      {sending.share === undefined ? (
        <button className="primary" disabled={sending.isBusy} data-testid="send-request-button">
          {draft.isByHand ? 'Invite the first signer' : 'Create the link'}
        </button>
      ) : (
        <>
          <label className="field">
            Encrypting and uploading…
            <progress value={sending.share} data-testid="progress-bar" />
          </label>
          <button type="button" onClick={sending.stop} data-testid="cancel-button">
            Stop
          </button>
        </>
      )}
      <p className="hint">{draft.isByHand ? BY_HAND : CARRIED}</p>
    </form>
  );
}
