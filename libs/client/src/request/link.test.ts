import { formatLink, identityOf, parseLink } from './link.ts';
import { newRequestKey } from './encryption.ts';

const { identity } = await newRequestKey();
const parts = { server: 'https://sign.example.com', token: 'req_1-a_2', identity };
const link = formatLink(parts);

it.each(
  [
    link,
    ` <${link}>\n`,
    `${link}.`,
    `${link.slice(0, 50)}\r\n ${link.slice(50)}`,
    link.replace('#', '%23'),
    link.replace('#', '?utm_source=mail#'),
    link.replace(identity, identity.toLowerCase()),
  ].map((text, i) => [i, text]),
)('reads a link as mail programs leave it (%i)', (_, text) => {
  expect(parseLink(text)).toEqual(parts);
});

it('finds no key in a link that is cut anywhere, and never repeats it', () => {
  const codes = new Set();
  for (let length = 0; length < link.length; length++) {
    let error;
    try {
      identityOf(parseLink(link.slice(0, length)));
    } catch (thrown) {
      error = thrown;
    }
    expect(error.message).not.toContain(identity.slice(16, 24));
    codes.add(error.code);
  }
  expect([...codes]).toEqual(['invalid_link', 'link_key_missing', 'link_key_damaged']);
});

it('notices one changed letter of the key', () => {
  const changed = link.slice(0, -9) + (link.at(-9) === 'Q' ? 'P' : 'Q') + link.slice(-8);
  expect(() => parseLink(changed)).toThrow('cut short or changed');
});
