import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Edited } from '../filling/use-history.ts';
import { newPerson, type Draft, type DraftPerson } from './draft.ts';
import { PersonInputs } from './person-inputs.tsx';
import { strong } from './rich-text.tsx';

const REMINDERS = { 0: 'never', 1: 'daily', 3: 'everyThreeDays', 7: 'weekly' } as const;

function Copies({ value: { copies }, edit }: Edited<Draft>): ReactNode {
  const t = useTranslations('composing');
  const setCopies = (next: DraftPerson[], gesture?: string): void =>
    edit((now) => ({ ...now, copies: next }), gesture);
  return (
    <>
      {copies.map((copy, i) => (
        <fieldset key={copy.key} className="stack tight signer">
          <legend>{t('terms.copy')}</legend>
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
              {t('signers.remove')}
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
          {t('terms.addCopy')}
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
  const t = useTranslations('composing');
  const { value: draft, edit } = state;
  const change = <Name extends keyof Draft>(name: Name, value: Draft[Name]): void =>
    edit((now) => ({ ...now, [name]: value }), name);
  return (
    // A browser cannot point at a wrong input while it is folded away.
    <details onInvalidCapture={({ currentTarget }) => currentTarget.setAttribute('open', '')}>
      <summary data-testid="more-terms">{t('terms.more')}</summary>
      <div className="stack">
        <label className="field">
          {t('terms.message')}
          <textarea
            value={draft.message}
            onChange={({ target }) => change('message', target.value)}
            dir="auto"
            rows={3}
            maxLength={2000}
            data-testid="message-input"
          />
          <span className="hint">{t('terms.messageSeen')}</span>
        </label>
        {!draft.isByHand && <Copies {...state} />}
        <div className="pair">
          <label className="field">
            {t('terms.lastDay')}
            <input
              type="date"
              value={draft.expiresOn}
              onChange={({ target }) => change('expiresOn', target.value)}
              data-testid="expiry-input"
            />
            <span className="hint">{t('terms.defaultLastDay')}</span>
          </label>
          <label className="field">
            {t('terms.remind')}
            <select
              value={draft.remindEveryDays}
              onChange={({ target }) => change('remindEveryDays', Number(target.value))}
              data-testid="reminder-select"
            >
              {Object.entries(REMINDERS).map(([days, interval]) => (
                <option key={days} value={days}>
                  {t(`reminders.${interval}`)}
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
            <span>{t.rich('terms.byHand', { strong })}</span>
          </label>
        )}
      </div>
    </details>
  );
}
