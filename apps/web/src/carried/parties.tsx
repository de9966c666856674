import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { stateOf, type Recipient, type Who } from './standing.ts';

/** Who asks, and in their own words why. */
export function SendersWords({ request }: { request: LinkAnswer }): ReactNode {
  const { sender, message } = request;
  if (sender.erased_at) return <p className="hint">The sender was {sender.name}.</p>;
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

/** A signer's name, state and address, inside an element of the class `party`. */
export function Party({
  recipient,
  request,
  isYou,
}: {
  recipient: Recipient;
  request: LinkAnswer;
  isYou?: boolean;
}): ReactNode {
  return (
    <>
      <span>
        <bdi>{recipient.name}</bdi> {isYou && '(you)'}
      </span>
      <span className="badge">{stateOf(recipient, request.status === 'pending')}</span>
      <bdi className="hint">{recipient.email}</bdi>
    </>
  );
}

/** Every signer, and how far they are. */
export function Signers({ request, who }: { request: LinkAnswer; who?: Who }): ReactNode {
  return (
    <ol className="plain parties" aria-label="Signers" data-testid="signers">
      {request.recipients.map((recipient) => (
        <li key={recipient.position} className="party" data-state={recipient.state}>
          <Party recipient={recipient} request={request} isYou={recipient.position === who} />
          {recipient.decline_reason && <q dir="auto">{recipient.decline_reason}</q>}
        </li>
      ))}
    </ol>
  );
}
