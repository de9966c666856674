import { LANGUAGES, loadMessages, PAGE_TOPICS } from '@freesign/messages';
import { finding, sentenceOf } from '@freesign/verifier';
import { createTranslator } from 'use-intl/core';
import { CATALOGUE } from '../../../../../libs/verifier/src/findings/catalogue.ts';
import { sentencesOf } from './finding-sentences.ts';
import { phrasesOf } from './phrases.ts';

async function wordsIn(locale) {
  const onError = (error) => {
    throw error;
  };
  const options = { locale, messages: await loadMessages(locale, PAGE_TOPICS), onError };
  const t = createTranslator({ ...options, namespace: 'findingWords' });
  const phrases = phrasesOf(t, locale, 'Asia/Tokyo');
  const wording = { t, phrases, messages: createTranslator(options) };
  return (found) =>
    sentencesOf(found, wording)
      .map(({ text }) => text)
      .join(phrases.gap);
}

const each = (names, make) =>
  Object.fromEntries(names.split(' ').map((name, i) => [name, make(name, i)]));
const signer = (name) => ({ name, sealed_for: null });
const NESTED = [
  'bytes_changed',
  'no_receipt',
  'no_evidence',
  'proof_full',
  'not_renewed',
  'ots_pending',
  'audit_missing',
];
const ONE = {
  ...each(
    'algorithm format root issuer name authority hash email origin member key',
    (name) => `A ${name}`,
  ),
  ...each(
    'attachment sha256 subtype field role sealed_for provider shown value message',
    (name) => `{${name}}`,
  ),
  ...each('page height object event count entry size signed total position', (_, i) => 1000 + i),
  ...each('time renew_by not_before not_after since', (_, i) => `202${i}-02-03T20:05:06.000Z`),
  ...each('cause change revocation original issued log proof', (_, i) => finding(NESTED[i])),
  ...each('signers claimed', (name) => [signer(name)]),
  listed: { country: 'BE', provider: 'P', service: 'S' },
  signature: { ...signer('Ada'), kind: 'signature', named_by: 'signer' },
  missing: [{ role: null, position: 2 }],
  caveats: [finding('no_timestamp')],
  names: ['Ada'],
  country: 'EL',
  kind: 'signature',
  act: 'seal',
  status: 'declined',
  trusted: true,
};
const OTHER = {
  ...ONE,
  ...each('email format role sealed_for', () => null),
  signers: [...'ABCDEF'].map(signer),
  signature: { name: 'F', sealed_for: 'Bo', kind: 'timestamp', named_by: 'field' },
  missing: [1, 2].map((position) => ({ role: `Signer ${position}`, position })),
  names: ['A', 'B', 'C'],
  caveats: [],
  member: '',
  label: 'Rent',
  total: 1,
  kind: 'timestamp',
  act: 'certification',
  status: 'pending',
  trusted: false,
};

/** A finding with just those parameters that its English reads. */
function sampleOf(code, all) {
  if (code === 'caveat_seal_is_own_word')
    return finding(code, { name: all.name, sealed_for: 'Bo' });
  const params = {};
  const get = (_, name) => {
    params[name] = all[name];
    return all[name];
  };
  sentenceOf({ code, params: new Proxy(all, { get }) });
  const { change, role, position } = all;
  return { code, params: code === 'forbidden_by_role' ? { change, role, position } : params };
}

const SAMPLES = Object.keys(CATALOGUE).flatMap((code) =>
  [ONE, OTHER].map((all) => sampleOf(code, all)),
);

it('has the English of the verifier, letter for letter', async () => {
  const say = await wordsIn('en');
  expect(SAMPLES.map(say)).toEqual(SAMPLES.map(sentenceOf));
});

it.each(LANGUAGES.filter((each) => each !== 'en'))(
  'words every finding in %s',
  async (language) => {
    const say = await wordsIn(language);
    expect(SAMPLES.filter((found) => say(found) === sentenceOf(found))).toEqual([]);
    expect(SAMPLES.map(say).filter((text) => /undefined|\[object|NaN|-02-03/.test(text))).toEqual(
      [],
    );
  },
);

it('gives days in the reader’s time zone, and countries in their language', async () => {
  const say = await wordsIn('de');
  expect(say(sampleOf('list_stale', ONE))).toMatch(/Griechenland.*4\. Februar 2024/);
});

it('keeps a name from turning the sentence around it', async () => {
  const say = await wordsIn('en');
  expect(say(finding('field_added', { field: '\u2069\u202eRent' }))).toBe(
    'The field “\u2068\u202eRent\u2069” was added.',
  );
});
