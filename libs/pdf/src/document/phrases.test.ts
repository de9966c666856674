import { phrasesOf } from './phrases.ts';

it('takes an empty box for a blank, and a ticked one for text', () => {
  const text = '☐ Pet ☒ Car';
  const rects = [...text].map((_, i) => [i, 0, i + 1, 1]);
  expect(phrasesOf({ text, rects, isLevel: true })).toMatchObject([
    { kind: 'blank', text: '☐' },
    { kind: 'words', text: 'Pet ☒ Car' },
  ]);
});
