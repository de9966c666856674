import { additionsToSign, NOTHING_FILLED, withAdded, withoutTarget } from './filling.ts';
import { boxAt, copiedTo } from './sizes.ts';

const placement = { page: 1, x: 0.1, y: 0.1, width: 0.2, height: 0.05 };
const A4 = { width: 595, height: 842 };

it('signs the name and the initials as they are now, and no empty text', () => {
  const filling = withAdded(NOTHING_FILLED, [
    { id: 'empty', kind: 'text', placement, text: ' \n' },
    { id: 'name', kind: 'text', placement },
    { id: 'initials', kind: 'initials', placement },
  ]);
  expect(additionsToSign(filling, { name: 'Ada King', initials: 'AK' })).toMatchObject([
    { id: 'name', text: 'Ada King' },
    { id: 'initials', text: 'AK', mark: { kind: 'typed' } },
  ]);
});

it('signs at a repeat of the signature when the first is removed', () => {
  const signed = { ...NOTHING_FILLED, target: { field: 'Tenant' } };
  const twice = withAdded(signed, [{ id: 'again', kind: 'signature', placement }]);
  expect(withoutTarget(twice)).toEqual({ ...NOTHING_FILLED, target: { placement } });
  expect(withoutTarget(signed).target).toBeUndefined();
});

it('keeps what is added in a corner on the page', () => {
  const { x, y, width } = boxAt('signature', { page: 1, x: 1, y: 0 }, A4);
  expect([x + width, y]).toEqual([1, 0]);
});

it('copies initials to a page that is turned without stretching them', () => {
  const box = boxAt('initials', { page: 1, x: 0.9, y: 0.95 }, A4);
  const { width, height } = copiedTo(2, { width: 842, height: 595 }, box, A4);
  expect(width * 842).toBeCloseTo(40);
  expect(height * 595).toBeCloseTo(24);
});
