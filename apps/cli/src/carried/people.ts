import type { RequestDraft } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { FieldSpec, Proposals } from '@freesign/pdf';

type Signer = RequestDraft['signers'][number];

/** Reads `Name <address>`, or for `--to` also `ROLE=Name <address>`. */
export function readPerson(flag: '--to' | '--cc', text: string): Signer {
  const [, before = '', email] = /^([^<>]*)<([^<>]+)>$/.exec(text.trim()) ?? [];
  const sign = flag === '--to' ? before.indexOf('=') : -1;
  const name = before
    .slice(sign + 1)
    .trim()
    .replace(/^"(.*)"$/, '$1');
  if (!name || !email) {
    const form = flag === '--to' ? '[ROLE=]Name <address>' : 'Name <address>';
    throw new FreeSignError('invalid_recipient', `${flag} ${text} is not "${form}".`);
  }
  return { name, email, role: before.slice(0, Math.max(sign, 0)).trim() || undefined };
}

const loosely = (role: string): string => role.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');

/** Who fills in what, and the labels of the form's fields that are nobody's. */
export interface Assignment {
  fields: FieldSpec[];
  unowned: string[];
}

/**
 * Gives each signer the fields of their role. Nobody has looked at the result, so nothing is
 * guessed: a field without a role is only a sole signer's, and never one made from a found line.
 */
export function assignFields({ fields }: Proposals, signers: readonly Signer[]): Assignment {
  const roles = signers.map(({ role }) => role && loosely(role));
  const twice = signers.find((_, i) => roles[i] && roles.indexOf(roles[i]) !== i);
  if (twice)
    throw new FreeSignError(
      'invalid_recipient',
      `Two signers have the role "${twice.role}". A role is one person.`,
    );
  const assignment: Assignment = { fields: [], unowned: [] };
  const unfilled = new Set<string>();
  for (const { source, role, ...field } of fields) {
    const named = role === null ? 0 : roles.indexOf(loosely(role)) + 1;
    const isSoleSigners = role === null && signers.length === 1 && source !== 'line';
    if (named || isSoleSigners) assignment.fields.push({ ...field, position: named || 1 });
    else if (source === 'tag' && role !== null) unfilled.add(role);
    else if (source !== 'line') assignment.unowned.push(field.label);
  }
  const [first] = unfilled;
  if (first !== undefined)
    throw new FreeSignError(
      'role_without_signer',
      `This PDF has tags for ${[...unfilled].map((role) => `"${role}"`).join(', ')}. ` +
        `Name a signer for each role, as in --to "${first}=Name <address>".`,
    );
  return assignment;
}
