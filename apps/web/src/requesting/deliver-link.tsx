import type { RequestAnswer } from '@freesign/evidence';
import { useRef, useState, type ReactNode } from 'react';
import { invitationOf } from './invitation-text.ts';

/** The ways in which the sender passes the link on. The server never has its key, so it cannot. */
export function DeliverLink({
  request,
  link,
}: {
  request: RequestAnswer;
  link: string;
}): ReactNode {
  const { subject, text, mailto } = invitationOf(request, link);
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome('The link is copied. Paste it into a mail or a chat.');
    } catch {
      input.current?.select();
      setOutcome('This browser does not let the page copy. The link is selected: copy it there.');
    }
  };
  const share = { title: subject, text };
  return (
    <div className="stack tight" data-testid="deliver-panel">
      <div className="row">
        <a className="button primary" href={mailto} data-testid="prepared-mail-link">
          Write the mail
        </a>
        {navigator.canShare?.(share) && (
          <button
            type="button"
            onClick={() => navigator.share(share).catch(() => undefined)}
            data-testid="share-button"
          >
            Share
          </button>
        )}
        <button type="button" onClick={() => void copy()} data-testid="copy-link-button">
          Copy the link
        </button>
      </div>
      <label className="field">
        <span className="unseen">The link</span>
        <input
          ref={input}
          value={link}
          readOnly
          onFocus={({ target }) => target.select()}
          data-testid="request-link"
        />
      </label>
      <p role="status" className="hint">
        {outcome ?? 'Whoever has this link can read the document. Only the signers can sign it.'}
      </p>
    </div>
  );
}
