import { readLanguages, withLanguages } from './languages.ts';

const ada = { name: 'Ada', email: 'A=1@example.com' };
const cy = { name: 'Cy', email: 'cy@example.com' };

it("reads the sender's language, and each person's by their address", () => {
  const chosen = readLanguages(['de-CH', 'a=1@Example.com=ja']);
  expect(chosen.own).toBe('de');
  expect(withLanguages([ada], [cy], chosen)).toEqual({
    signers: [{ ...ada, language: 'ja' }],
    copies: [cy],
  });
});

it('refuses a language that we lack, and an address that nobody has', () => {
  expect(() => readLanguages(['nl'])).toThrow('--language nl: give one of en, es');
  const chosen = readLanguages(['bo@example.com=ja']);
  expect(() => withLanguages([ada], [cy], chosen)).toThrow('"bo@example.com"');
});
