import { identityOf, parseLink } from '@freesign/client';
import { messageOf } from '@freesign/crypto';
import type { ConsentAnswer, LinkAnswer } from '@freesign/evidence';
import { useEffect, useState, type ReactNode } from 'react';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem } from '../components/notice.tsx';
import { useFileTask } from '../components/use-file-task.ts';
import { canStoreKeys } from '../keys/index.ts';
import { fonts } from '../worker/connect.ts';
import { SendersWords, Signers } from './parties.tsx';
import type { Who } from './standing.ts';
import type { Access } from './use-version.ts';

interface Props {
  request: LinkAnswer;
  consent: ConsentAnswer;
  who: Who | undefined;
  /** Why the last key or file did not do. */
  problem: string | undefined;
  onAccess: (access: Access) => void;
}

/** For a device that has not seen the key: the server's own mails cannot bring it. */
export function AskForKey({ request, consent, who, onAccess, ...props }: Props): ReactNode {
  const [problem, setProblem] = useState(props.problem);
  const takeLink = (form: FormData): void => {
    try {
      onAccess({ identity: identityOf(parseLink(form.get('link') as string)) });
    } catch (error) {
      setProblem(messageOf(error));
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
  const sender = <bdi>{request.sender.name}</bdi>;
  return (
    <div className="narrow stack" data-testid="ask-for-key">
      <h1>
        <bdi>{request.title}</bdi>
      </h1>
      <SendersWords request={request} />
      <form className="card stack" action={takeLink}>
        <h2>Open the link that {sender} sent you</h2>
        <Problem>{problem}</Problem>
        <p>
          The document is encrypted, and only that link has the key. Our own mails cannot have it,
          because we never get it. Look for a message from {sender}
          {canStoreKeys(consent) ? '. You need it once in each browser.' : '.'}
        </p>
        <label className="field">
          Or paste that link here
          <input
            name="link"
            inputMode="url"
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
            required
            data-testid="link-input"
          />
          <span className="hint">It stays on this device.</span>
        </label>
        <button className="primary" data-testid="open-link-button">
          Open the document
        </button>
      </form>
      <details>
        <summary data-testid="have-file-summary">I have the PDF itself</summary>
        <div className="stack">
          <p className="hint">It must be the newest version, with every signature so far.</p>
          <FileChooser task={task} />
        </div>
      </details>
      <Signers request={request} who={who} />
    </div>
  );
}
