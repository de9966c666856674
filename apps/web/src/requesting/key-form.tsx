import { useState, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';

/** Asks for the link of a request whose key this device lacks. */
export function KeyForm({ onLink }: { onLink: (link: string) => Promise<void> }): ReactNode {
  const [link, setLink] = useState('');
  const { run, isBusy, problem } = useAction();
  return (
    <form
      className="notice stack tight"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => onLink(link));
      }}
    >
      <label className="field">
        Paste the link that you sent
        <input
          value={link}
          onChange={({ target }) => setLink(target.value)}
          autoComplete="off"
          autoFocus
          spellCheck={false}
          required
          data-testid="paste-link-input"
        />
        <span className="hint">
          This device does not have the document’s key, and neither has the server. It is in the
          link, which you find in your mail to the signers.
        </span>
      </label>
      <Problem>{problem}</Problem>
      <div>
        <button disabled={isBusy} data-testid="paste-link-button">
          Continue
        </button>
      </div>
    </form>
  );
}
