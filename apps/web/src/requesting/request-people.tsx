import type { SentRequests } from '@freesign/client';
import { normalizeEmail } from '@freesign/domain';
import { isCarried, type RequestAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { maySign, namesOf, standingOfRecipient, type Recipient } from './standing.ts';

/** Does one of the sender's actions, and says how it went. */
export type Act = (action: (sent: SentRequests) => Promise<unknown>, outcome: string) => void;

/** How far each signer has come, and what the sender can do about one of them. */
export function RequestPeople({ request, act }: { request: RequestAnswer; act: Act }): ReactNode {
  const { request_id: id, status, recipients, copies = [] } = request;
  const isOpen = status === 'pending';
  const mayRedo =
    (isOpen || status === 'completed') &&
    !request.confirmed &&
    !request.files_deleted_at &&
    !request.erased_at;
  const correct = ({ position, name, email }: Recipient): void => {
    const typed = prompt(
      `The right address for ${name}. The link that went to the old one stops working.`,
      email,
    );
    if (!typed) return;
    act(
      (sent) => sent.correctAddress(id, position, normalizeEmail(typed)),
      isCarried(request)
        ? 'The address is corrected, and the old link has ended. Send everyone the new one.'
        : 'The address is corrected.',
    );
  };
  const redo = ({ position, name }: Recipient): void => {
    const question =
      `Is the file that ${name} signed wrong or lost? ` +
      'They, and everyone who signed after them, will be asked to sign again.';
    if (confirm(question))
      act((sent) => sent.redo(id, position), `${name} is asked to sign again.`);
  };
  return (
    <>
      <ol className="people">
        {recipients.map((recipient) => (
          <li key={recipient.position} data-testid="request-person">
            <div className="row apart">
              <div>
                <bdi>{recipient.name}</bdi>
                {recipient.email && `, ${recipient.email}`}
                <div className={maySign(request, recipient) ? undefined : 'hint'}>
                  {standingOfRecipient(request, recipient)}
                </div>
              </div>
              <div className="row small-actions">
                {isOpen && recipient.status !== 'signed' && (
                  <button type="button" className="quiet" onClick={() => correct(recipient)}>
                    Correct the address
                  </button>
                )}
                {mayRedo && recipient.status === 'signed' && (
                  <button type="button" className="quiet" onClick={() => redo(recipient)}>
                    Have it signed again
                  </button>
                )}
              </div>
            </div>
          </li>
        ))}
      </ol>
      {copies.length > 0 && (
        <p className="hint">
          In copy: <bdi>{namesOf(copies)}</bdi>
        </p>
      )}
    </>
  );
}
