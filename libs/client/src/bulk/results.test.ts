import fc from 'fast-check';
import papa from 'papaparse';
import { csvLine } from './results.ts';

const cellsOf = (line: string, delimiter: string): string[] =>
  papa.parse<string[]>(line, { delimiter }).data.flat();

it('writes ordinary text as it is', () => {
  const cells = ['O’Neil, "Zoë"', 'a+b@example.com', 'https://a.example/d/x-y#AGE-SECRET-KEY-1'];
  expect(cellsOf(csvLine(cells), ',')).toEqual(cells);
  expect(csvLine(['=1+1', '-2@example.com'])).toBe("'=1+1,'-2@example.com");
});

it('begins no cell as a formula, whichever delimiter the spreadsheet expects', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@,;"\t\r\n a') });
  const delimiter = fc.constantFrom(',', ';');
  const property = fc.property(fc.array(text), delimiter, delimiter, (cells, written, expected) => {
    for (const cell of cellsOf(csvLine(cells, written), expected))
      expect(cell).not.toMatch(/^\s*[=+\-@]/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
