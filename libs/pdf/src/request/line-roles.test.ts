import { simplePdf } from '../../../../test/support/pdfs.ts';
import { partyInLabel } from '../find/labels.ts';
import { bytesSource, openSignable, proposeFields } from '../index.ts';

/** Each row has one label, or two beside each other, with a line after each. */
async function ownersOf(...rows: string[][]): Promise<string[]> {
  const content = rows
    .flatMap((labels, row) =>
      labels.map(
        (label, column) =>
          `BT /F1 11 Tf ${50 + column * 270} ${600 - row * 40} Td (${label}: ${'_'.repeat(22)}) Tj ET`,
      ),
    )
    .join('\n');
  const { fields } = await proposeFields(await openSignable(bytesSource(simplePdf({ content }))));
  return fields.map(({ type, role }) => `${type} ${role}`);
}

it.each([
  ["LANDLORD'S SIGNATURE", 'Landlord'],
  ['Signature of Tenant #2', 'Tenant 2'],
  ['Tenant 1 signature', 'Tenant'],
  ['Unterschrift des Käufers', 'Käufer'],
  ['Unterschrift Vermieter', 'Vermieter'],
  ['Signature', undefined],
  ['Approved by', undefined],
  ["Signature of the tenant's guardian", undefined],
])('reads the party in "%s"', (label, party) => expect(partyInLabel(label)).toBe(party));

it('gives each party its line and the date beside it, and counts two of a kind', async () => {
  const rows = ['Landlord', 'Tenant', 'Tenant'].map((party) => [`${party} signature`, 'Date']);
  expect(await ownersOf(...rows)).toEqual(
    ['Landlord', 'Tenant', 'Tenant 2'].flatMap((role) => [`signature ${role}`, `date ${role}`]),
  );
});

it('keeps to columns', async () => {
  expect(await ownersOf(['Buyer signature', 'Seller signature'], ['Date', 'Date'])).toEqual([
    'signature Buyer',
    'signature Seller',
    'date Buyer',
    'date Seller',
  ]);
});

it('keeps a block together, where the name comes before the signature', async () => {
  const block = (party: string): string[][] => [['Name'], [`${party} signature`], ['Date']];
  expect(await ownersOf(...block('Buyer'), ...block('Seller'))).toEqual(
    ['Buyer', 'Seller'].flatMap((role) => [`name ${role}`, `signature ${role}`, `date ${role}`]),
  );
});

it('names nobody where one line to sign on does not', async () => {
  expect(await ownersOf(['Witness signature'], ['Signature'])).toEqual([
    'signature null',
    'signature null',
  ]);
});
