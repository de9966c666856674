import { fonts } from '../../../test/support/files.ts';
import { simplePdf, widget } from '../../../test/support/pdfs.ts';
import { bytesSource, LocalDocument } from './index.ts';

const FORM = simplePdf({
  catalog: '/AcroForm << /Fields [6 0 R 7 0 R 8 0 R 9 0 R 10 0 R] >>',
  page: '/Annots [6 0 R 7 0 R 8 0 R 9 0 R 10 0 R]',
  objects: {
    6: widget('Over', 'Tx', '72 695 272 715'),
    7: widget('Name', 'Tx', '72 600 272 620', '/Ff 2'),
    8: widget('Rent', 'Tx', '72 560 272 580', '/Ff 2 /V (900)'),
    9: widget('Agreed', 'Btn', '72 520 86 534', '/Ff 2'),
    10: widget('Landlord', 'Sig', '72 100 272 160', '/Ff 2'),
  },
});
const review = async (layout) =>
  (await LocalDocument.open(bytesSource(FORM), { fonts })).review(layout);
const names = (fields) => fields.map(({ name }) => name);
const at = (y) => ({ placement: { page: 1, x: 0.1, y, width: 0.3, height: 0.04 } });

it.each([
  [undefined, ['Name', 'Agreed']],
  [{ Name: 'Ada', Agreed: true }, []],
  [{ Name: ' ', Rent: '', Agreed: false }, ['Name', 'Rent', 'Agreed']],
])('finds the required fields that %j leaves empty', async (fill, missing) =>
  expect(names((await review({ fill })).missing)).toEqual(missing),
);

it('finds what lies over text', async () => {
  const additions = [at(0.6), at(0.14)].map((place) => ({ kind: 'tick', ...place }));
  const fill = { Over: 'x', Rent: '950' };
  const { covered, overText } = await review({ target: at(0.14), additions, fill });
  expect(covered).toEqual([
    { page: 1, what: 'signature' },
    { page: 1, what: 1 },
  ]);
  expect(names(overText)).toEqual(['Over']);
  expect((await review({ target: { field: 'Landlord' } })).covered).toEqual([]);
});
