import { identityOf, parseLink } from '@freesign/client';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem } from '../components/notice.tsx';
import { useFileTask } from '../components/use-file-task.ts';
import { canStoreKeys } from '../device/request-keys.ts';
import { bdi } from '../language/bdi.tsx';
import { useErrorText } from '../language/use-error-text.ts';
import { fonts } from '../worker/connect.ts';
import { SendersWords, Signers } from './parties.tsx';
import type { Who } from './standing.ts';
import type { Access } from './use-version.ts';

interface Props {
  request: LinkAnswer;
  consent: ConsentAnswer;
  who: Who | undefined;
  /** Why the last key or file did not do. */
  error: unknown;
  onAccess: (access: Access) => void;
}

/** For a device that has not seen the key: the server's own mails cannot bring it. */
export function AskForKey({ request, consent, who, onAccess, ...props }: Props): ReactNode {
  const t = useTranslations('carried.key');
  const errorText = useErrorText();
  const [error, setError] = useState(props.error);
  const takeLink = (form: FormData): void => {
    try {
      onAccess({ identity: identityOf(parseLink(form.get('link') as string)) });
    } catch (refusal) {
      setError(refusal);
    }
  };
  // Opening it here asks for its password, where it has one.
  const task = useFileTask(async (work, { file, password }, onProgress) => {
    await work.open(file, password, fonts, onProgress);
  });
  const { state } = task;
  useEffect(() => {
    if (state.step === 'done') onAccess({ file: state.file, password: state.password });
  }, [state.step]);
  const named = { sender: request.sender.name, bdi };
  return (
    <div className="narrow stack" data-testid="ask-for-key">
      <h1>
        <bdi>{request.title}</bdi>
      </h1>
      <SendersWords request={request} />
      <form className="card stack" action={takeLink}>
        <h2>{t.rich('heading', named)}</h2>
        <Problem>{error !== undefined && errorText(error)}</Problem>
        <p>
          {t.rich('why', named)} {canStoreKeys(consent) && t('once')}
        </p>
        <label className="field">
          {t('paste')}
          <input
            name="link"
            inputMode="url"
            dir="ltr"
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
            required
            data-testid="link-input"
          />
          <span className="hint">{t('staysHere')}</span>
        </label>
        <button className="primary" data-testid="open-link-button">
          {t('open')}
        </button>
      </form>
      <details>
        <summary data-testid="have-file-summary">{t('havePdf')}</summary>
        <div className="stack">
          <p className="hint">{t('mustBeNewest')}</p>
          <FileChooser task={task} />
        </div>
      </details>
      <Signers request={request} who={who} />
    </div>
  );
}
