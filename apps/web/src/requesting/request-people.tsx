import type { SentRequests } from '@freesign/client';
import { normalizeEmail } from '@freesign/domain';
import { isCarried, type RequestAnswer } from '@freesign/evidence';
import { isolate } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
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
  const correct = ({ position, name, email }: Recipient): void => {
    const typed = prompt(t('people.correctQuestion', { name: isolate(name) }), email);
    if (!typed) return;
    act(
      (sent) => sent.correctAddress(id, position, normalizeEmail(typed)),
      isCarried(request) ? t('people.correctedLink') : t('people.corrected'),
    );
  };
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
                {isOpen && recipient.status !== 'signed' && (
                  <button type="button" className="quiet" onClick={() => correct(recipient)}>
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
          </li>
        ))}
      </ol>
      {copies.length > 0 && (
        <p className="hint">{t.rich('people.copies', { names: namesOf(copies, format) })}</p>
      )}
    </>
  );
}
