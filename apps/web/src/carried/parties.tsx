import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { stateOf, type Who } from './standing.ts';

/** Who asks, and in their own words why. */
export function SendersWords({ request }: { request: LinkAnswer }): ReactNode {
  const { sender, message } = request;
  return (
    <div className="stack tight" data-testid="senders-words">
      <p className="hint">
        From <bdi>{sender.name}</bdi>, who proved the address <bdi>{sender.email}</bdi>
      </p>
      {message && (
        <blockquote className="message" dir="auto">
          {message}
        </blockquote>
      )}
    </div>
  );
}

/** Every signer, and how far they are. */
export function Signers({ request, who }: { request: LinkAnswer; who?: Who }): ReactNode {
  return (
    <ol className="plain parties" aria-label="Signers" data-testid="signers">
      {request.recipients.map((recipient) => (
        <li key={recipient.position} data-state={recipient.state}>
          <span className="party">
            <span>
              <bdi>{recipient.name}</bdi> {recipient.position === who && '(you)'}
            </span>
            <bdi className="hint">{recipient.email}</bdi>
            {recipient.decline_reason && <q dir="auto">{recipient.decline_reason}</q>}
          </span>
          <span className="badge">{stateOf(recipient, request.status === 'pending')}</span>
        </li>
      ))}
    </ol>
  );
}
