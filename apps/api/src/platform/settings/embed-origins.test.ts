import { Settings } from './settings.ts';

const originsOf = (EMBED_ORIGINS) => new Settings({ EMBED_ORIGINS }).embedOrigins;

it('spells origins as browsers do', () => {
  expect(originsOf(undefined)).toEqual([]);
  expect(
    originsOf(' https://App.Example.com:443/ , http://localhost:3000,https://bücher.example,'),
  ).toEqual(['https://app.example.com', 'http://localhost:3000', 'https://xn--bcher-kva.example']);
});

it.each([
  '*',
  'null',
  'app.example.com',
  'https://*.example.com',
  'https://app.example.com/sign',
  'https://user@app.example.com',
  'https://a.example;sandbox',
  'https://a.example https://b.example',
  'ftp://app.example.com',
  'http://app.example.com',
])('stops the start for %s, and says which item it is', (text) => {
  expect(() => originsOf(`https://good.example,${text}`)).toThrow(/^EMBED_ORIGINS must .* item 2/);
});
