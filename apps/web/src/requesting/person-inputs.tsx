import type { Language } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { LanguageSelect } from './language-select.tsx';

interface Person {
  name: string;
  email: string;
  language?: Language;
}

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** Lets the browser offer the user's own. */
  isOwn?: boolean;
  testId: string;
}

export function NameInput({ label, value, onChange, isOwn, testId }: Props): ReactNode {
  return (
    <label className="field">
      {label}
      <input
        value={value}
        onChange={({ target }) => onChange(target.value)}
        dir="auto"
        autoComplete={isOwn ? 'name' : 'off'}
        required
        data-testid={testId}
      />
    </label>
  );
}

export function AddressInput(props: Props & { autoFocus?: boolean }): ReactNode {
  const { label, value, onChange, isOwn, autoFocus, testId } = props;
  return (
    <label className="field">
      {label}
      <input
        value={value}
        onChange={({ target }) => onChange(target.value)}
        dir="ltr"
        inputMode="email"
        autoComplete={isOwn ? 'email' : 'off'}
        autoFocus={autoFocus}
        autoCapitalize="none"
        spellCheck={false}
        required
        data-testid={testId}
      />
    </label>
  );
}

/** `Ada Lovelace <ada@example.org>`, as a mail program copies it, fills both inputs. */
function pasted(text: string): Person | undefined {
  const [, name, email] = /^\s*"?([^<>]+?)"?\s*<([^<>\s]+@[^<>\s]+)>[\s,;]*$/.exec(text) ?? [];
  return name && email ? { name, email } : undefined;
}

/** Someone else's name, address and language. */
export function PersonInputs({
  person,
  kind,
  onChange,
}: {
  person: Person;
  kind: 'recipient' | 'copy';
  onChange: (changes: Partial<Person>) => void;
}): ReactNode {
  const t = useTranslations('composing');
  return (
    <>
      <div className="pair">
        <NameInput
          label={t('signers.name')}
          value={person.name}
          onChange={(name) => onChange(pasted(name) ?? { name })}
          testId={`${kind}-name-input`}
        />
        <AddressInput
          label={t('signers.email')}
          value={person.email}
          onChange={(email) => onChange(pasted(email) ?? { email })}
          testId={`${kind}-email-input`}
        />
      </div>
      <LanguageSelect
        value={person.language}
        onChange={(language) => onChange({ language })}
        testId={`${kind}-language-select`}
      />
    </>
  );
}
