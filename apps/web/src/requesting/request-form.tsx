import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import type { Edited } from '../filling/use-history.ts';
import type { Draft } from './draft.ts';
import { MoreTerms } from './more-terms.tsx';
import { AddressInput, NameInput } from './person-inputs.tsx';
import { ltr } from './rich-text.tsx';
import type { Sender } from './sender.ts';
import { SsoButton } from './sso-button.tsx';
import type { Sending } from './use-sending.ts';

interface Props {
  sender: Sender;
  state: Edited<Draft>;
  sending: Sending;
  /** Who signs. */
  children: ReactNode;
  /** Shown under the title. */
  note: ReactNode;
}

/** Who signs, who asks, and on which terms. */
export function RequestForm({ sender, state, sending, children, note }: Props): ReactNode {
  const t = useTranslations('composing');
  const { value: draft, edit } = state;
  const { login, consent } = sender;
  const change = (name: 'senderName' | 'senderEmail' | 'title', value: string): void =>
    edit((now) => ({ ...now, [name]: value }), name);
  return (
    <form
      className="card stack"
      aria-label={t('form.request')}
      onSubmit={(event) => {
        event.preventDefault();
        sending.send();
      }}
    >
      <div className="stack" inert={sending.share !== undefined}>
        <h2>{t('form.who')}</h2>
        {children}
        <fieldset className="stack tight signer">
          <legend>{t('form.from')}</legend>
          {!login && <SsoButton sender={sender} />}
          <div className="pair">
            <NameInput
              label={t('form.yourName')}
              value={draft.senderName}
              onChange={(name) => change('senderName', name)}
              isOwn
              testId="sender-name-input"
            />
            {!login && (
              <AddressInput
                label={t('form.yourEmail')}
                value={draft.senderEmail}
                onChange={(email) => change('senderEmail', email)}
                isOwn
                testId="email-input"
              />
            )}
          </div>
          {login ? (
            <p className="hint">{t.rich('form.sentAs', { email: login.email, ltr })}</p>
          ) : (
            sending.rememberTick
          )}
          <label className="field">
            {t('form.title')}
            <input
              value={draft.title}
              onChange={({ target }) => change('title', target.value)}
              placeholder={t('form.defaultTitle')}
              dir="auto"
              maxLength={200}
              data-testid="title-input"
            />
            <span className="hint">{t('form.titleSeen')}</span>
          </label>
          {note}
        </fieldset>
        <MoreTerms state={state} canCarry={Boolean(consent.files)} />
      </div>
      <Problem>{sending.problem}</Problem>
      {sending.share === undefined ? (
        <button className="primary" disabled={sending.isBusy} data-testid="send-request-button">
          {draft.isByHand ? t('form.invite') : t('form.create')}
        </button>
      ) : (
        <>
          <label className="field">
            {t('form.uploading')}
            <progress value={sending.share} data-testid="progress-bar" />
          </label>
          <button type="button" onClick={sending.stop} data-testid="cancel-button">
            {t('form.stop')}
          </button>
        </>
      )}
      <p className="hint">{t(draft.isByHand ? 'form.byHand' : 'form.carried')}</p>
    </form>
  );
}
