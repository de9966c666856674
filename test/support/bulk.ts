import { simplePdf } from './pdfs.ts';
import { textAt } from './prepared.ts';

/** A letter with a value for the sender to fill in, and one signer. */
export const OFFER = simplePdf({
  content: [
    textAt(72, 720, 'The rent is {{text:Sender:Monthly rent}} a month.'),
    textAt(72, 690, '{{checkbox:Tenant:Parking}} With a parking space'),
    textAt(72, 660, 'Address: {{text:Tenant:Email}}'),
    textAt(72, 420, '{{signature:Tenant}}'),
  ].join(''),
});

/** A list for it. Row `n` pays `00n`. */
export const listOf = (addresses: string[]): string =>
  ['name,email,Monthly rent', ...addresses.map((to, i) => `Tenant ${i + 2},${to},00${i + 2}`)]
    .map((line) => `${line}\n`)
    .join('');
