import { useEffect, useRef, useState, type ReactNode } from 'react';

interface Props {
  label: string;
  secret: string;
  onDone: () => void;
}

/** A secret that the server will not give again. */
export function ShownOnce({ label, secret, onDone }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => input.current?.focus(), []);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(secret);
      setOutcome('Copied. Keep it as you would a password: it is not shown again.');
    } catch {
      input.current?.select();
      setOutcome('This browser does not let the page copy. It is selected: copy it there.');
    }
  };
  return (
    <div className="notice stack tight">
      <label className="field">
        {label}
        <input
          ref={input}
          value={secret}
          readOnly
          spellCheck={false}
          autoComplete="off"
          onFocus={({ target }) => target.select()}
          data-testid="new-secret"
        />
      </label>
      <p role="status">{outcome ?? 'Copy it now: it is not shown again.'}</p>
      <div className="row">
        <button type="button" className="primary" onClick={() => void copy()}>
          Copy
        </button>
        <button type="button" onClick={onDone} data-testid="secret-saved-button">
          I have saved it
        </button>
      </div>
    </div>
  );
}
