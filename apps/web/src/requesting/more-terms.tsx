import type { ReactNode } from 'react';
import type { Edited } from '../filling/use-history.ts';
import { newPerson, type Draft, type DraftPerson } from './draft.ts';
import { PersonInputs } from './person-inputs.tsx';

const REMINDERS = { 0: 'Never', 1: 'Every day', 3: 'Every 3 days', 7: 'Every week' };

function Copies({ value: { copies }, edit }: Edited<Draft>): ReactNode {
  const setCopies = (next: DraftPerson[], gesture?: string): void =>
    edit((now) => ({ ...now, copies: next }), gesture);
  return (
    <>
      {copies.map((copy, i) => (
        <fieldset key={copy.key} className="stack tight signer">
          <legend>In copy: reads, and does not sign</legend>
          <PersonInputs
            person={copy}
            kind="copy"
            onChange={(changes) => setCopies(copies.with(i, { ...copy, ...changes }), copy.key)}
          />
          <div className="row small-actions">
            <button
              type="button"
              className="quiet"
              onClick={() => setCopies(copies.toSpliced(i, 1))}
            >
              Remove
            </button>
          </div>
        </fieldset>
      ))}
      <div>
        <button
          type="button"
          onClick={() => setCopies([...copies, newPerson()])}
          data-testid="add-copy-button"
        >
          Add someone in copy
        </button>
      </div>
    </>
  );
}

/** What most requests leave at its default. */
export function MoreTerms({
  state,
  canCarry,
}: {
  state: Edited<Draft>;
  canCarry: boolean;
}): ReactNode {
  const { value: draft, edit } = state;
  const change = <Name extends keyof Draft>(name: Name, value: Draft[Name]): void =>
    edit((now) => ({ ...now, [name]: value }), name);
  return (
    // A browser cannot point at a wrong input while it is folded away.
    <details onInvalidCapture={({ currentTarget }) => currentTarget.setAttribute('open', '')}>
      <summary data-testid="more-terms">Message, copies, expiry and reminders</summary>
      <div className="stack">
        <label className="field">
          Message
          <textarea
            value={draft.message}
            onChange={({ target }) => change('message', target.value)}
            dir="auto"
            rows={3}
            maxLength={2000}
            data-testid="message-input"
          />
          <span className="hint">The server sees it, as it does the title.</span>
        </label>
        {!draft.isByHand && <Copies {...state} />}
        <div className="pair">
          <label className="field">
            Last day to sign
            <input
              type="date"
              value={draft.expiresOn}
              onChange={({ target }) => change('expiresOn', target.value)}
              data-testid="expiry-input"
            />
            <span className="hint">In 30 days, if left empty.</span>
          </label>
          <label className="field">
            Remind
            <select
              value={draft.remindEveryDays}
              onChange={({ target }) => change('remindEveryDays', Number(target.value))}
              data-testid="reminder-select"
            >
              {Object.entries(REMINDERS).map(([days, words]) => (
                <option key={days} value={days}>
                  {words}
                </option>
              ))}
            </select>
          </label>
        </div>
        {canCarry && (
          <label className="tick">
            <input
              type="checkbox"
              checked={draft.isByHand}
              onChange={({ target }) => change('isByHand', target.checked)}
              data-testid="by-hand-checkbox"
            />
            <span>
              <strong>Pass the PDF by hand.</strong> Not even an encrypted copy goes to the server.
              Each signer sends the file on to the next.
            </span>
          </label>
        )}
      </div>
    </details>
  );
}
