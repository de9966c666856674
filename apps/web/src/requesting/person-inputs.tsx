import type { ReactNode } from 'react';

interface Person {
  name: string;
  email: string;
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

export function AddressInput({ label, value, onChange, isOwn, testId }: Props): ReactNode {
  return (
    <label className="field">
      {label}
      <input
        value={value}
        onChange={({ target }) => onChange(target.value)}
        inputMode="email"
        autoComplete={isOwn ? 'email' : 'off'}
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

/** Someone else's name and address. */
export function PersonInputs({
  person,
  kind,
  onChange,
}: {
  person: Person;
  kind: 'recipient' | 'copy';
  onChange: (changes: Partial<Person>) => void;
}): ReactNode {
  return (
    <div className="pair">
      <NameInput
        label="Name"
        value={person.name}
        onChange={(name) => onChange(pasted(name) ?? { name })}
        testId={`${kind}-name-input`}
      />
      <AddressInput
        label="Email address"
        value={person.email}
        onChange={(email) => onChange(pasted(email) ?? { email })}
        testId={`${kind}-email-input`}
      />
    </div>
  );
}
