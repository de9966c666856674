import { normalizeEmail } from '@freesign/domain';
import { isolate } from '@freesign/messages';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { AddressInput } from './person-inputs.tsx';
import type { Recipient } from './standing.ts';

interface Props {
  recipient: Recipient;
  onCorrect: (email: string) => void;
  onClose: () => void;
}

/** Asks for a signer's right address. What is typed stays until the server has taken it. */
export function AddressForm({ recipient, onCorrect, onClose }: Props): ReactNode {
  const t = useTranslations('requests.people');
  const back = useTranslations('components.code')('back');
  const [typed, setTyped] = useState(recipient.email);
  const { run, problem } = useAction();
  const submit = async (): Promise<void> => {
    const email = normalizeEmail(typed);
    if (email === recipient.email) onClose();
    else onCorrect(email);
  };
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(submit);
      }}
    >
      <AddressInput
        label={t('correctQuestion', { name: isolate(recipient.name) })}
        value={typed}
        onChange={setTyped}
        autoFocus
        testId="right-address-input"
      />
      <Problem>{problem}</Problem>
      <div className="row">
        <button className="primary" data-testid="right-address-button">
          {t('correct')}
        </button>
        <button type="button" className="quiet" onClick={onClose}>
          {back}
        </button>
      </div>
    </form>
  );
}
