import type { RequestDraft } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';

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
