import type { SentRequests } from '@freesign/client';
import { isCarried, type RequestAnswer } from '@freesign/evidence';
import { isolate } from '@freesign/messages';
import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { AddressForm } from './address-form.tsx';
import { bdi, ltr, namesOf } from './rich-text.tsx';
import { maySign, standingOfRecipient, type Recipient } from './standing.ts';

/** Does one of the sender's actions, and says how it went. */
export type Act = (action: (sent: SentRequests) => Promise<unknown>, outcome: ReactNode) => void;

/** How far each signer has come, and what the sender can do about one of them. */
export function RequestPeople({ request, act }: { request: RequestAnswer; act: Act }): ReactNode {
  const t = useTranslations('requests');
  const format = useFormatter();
  const standing = useTranslations('standing');
  const { request_id: id, status, recipients, copies = [] } = request;
  const isOpen = status === 'pending';
  const mayRedo =
    (isOpen || status === 'completed') &&
    !request.confirmed &&
    !request.files_deleted_at &&
    !request.erased_at;
  // The form closes by itself once the request shows another address.
  const [mistyped, setMistyped] = useState<Recipient>();
  const isMistyped = ({ position, email }: Recipient): boolean =>
    mistyped?.position === position && mistyped.email === email;
  const mayCorrect = (recipient: Recipient): boolean => isOpen && recipient.status !== 'signed';
  const correct = ({ position }: Recipient, email: string): void =>
    act(
      (sent) => sent.correctAddress(id, position, email),
      isCarried(request) ? t('people.correctedLink') : t('people.corrected'),
    );
  const redo = ({ position, name }: Recipient): void => {
    const question = t('people.redoQuestion', { name: isolate(name) });
    if (confirm(question))
      act((sent) => sent.redo(id, position), t.rich('people.redone', { name, bdi }));
  };
  return (
    <>
      <ol className="people">
        {recipients.map((recipient) => (
          <li key={recipient.position} data-testid="request-person">
            <div className="row apart">
              <div>
                {recipient.email ? (
                  t.rich('people.person', {
                    name: recipient.name,
                    email: recipient.email,
                    bdi,
                    ltr,
                  })
                ) : (
                  <bdi>{request.erased_at ? t('people.erased') : recipient.name}</bdi>
                )}
                <div className={maySign(request, recipient) ? undefined : 'hint'}>
                  {standingOfRecipient(request, recipient, standing, format)}
                </div>
              </div>
              <div className="row small-actions">
                {mayCorrect(recipient) && !isMistyped(recipient) && (
                  <button
                    type="button"
                    className="quiet"
                    onClick={() => setMistyped(recipient)}
                    data-testid="correct-address-button"
                  >
                    {t('people.correct')}
                  </button>
                )}
                {mayRedo && recipient.status === 'signed' && (
                  <button type="button" className="quiet" onClick={() => redo(recipient)}>
                    {t('people.redo')}
                  </button>
                )}
              </div>
            </div>
            {mayCorrect(recipient) && isMistyped(recipient) && (
              <AddressForm
                recipient={recipient}
                onCorrect={(email) => correct(recipient, email)}
                onClose={() => setMistyped(undefined)}
              />
            )}
          </li>
        ))}
      </ol>
      {copies.length > 0 && (
        <p className="hint">{t.rich('people.copies', { names: namesOf(copies, format) })}</p>
      )}
    </>
  );
}
