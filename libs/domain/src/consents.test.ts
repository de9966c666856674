import { createHash } from 'node:crypto';
import { LANGUAGES } from '@freesign/messages';
import { CONSENT_TEXTS, consentIn } from './consents.ts';

// Signatures name these. Add a line for a new text, and never change or remove one.
const PUBLISHED = [
  ['freesign-consent-1', '587517fea1524b7b1401fe58d510d412175836ca2fce70a5b0b85e4c0d79d51a'],
  ['freesign-consent-1-es', 'd501976dc857262973a98dd5a5d43215720990f64e9bb2e41c0d70a123a7e8dc'],
  ['freesign-consent-1-fr', 'a05fa1e5fcc4eb3c8a8a68abb9c83fcdf9f1093ea325b87d5ddeb2e7d7e5c272'],
  ['freesign-consent-1-de', 'd6f8f2b891dda8cace3a808f4290c2ec3a2148e6db77c3882fd6d79803de6d11'],
  ['freesign-consent-1-pt', '5cb22303cc18d49dce4f9d6435b3150370546a0954e044e121bf19b7ec44efd8'],
  ['freesign-consent-1-it', 'b23888a3b065725169b26ce0b0ff9e3b300b40f9877ab5499f81d970e8a71a19'],
  ['freesign-consent-1-pl', '900a1b9a60f39684b20ae0ea9e5379b42228832a5f36707208ec430029400b90'],
  ['freesign-consent-1-ja', 'e92f731cc49f507fd4237853cfd55628199e25748e9330efb31fcc58fdcc294f'],
  ['freesign-consent-1-zh', 'cc9d7247821b80de589420ef6264b2293493a99385fedc599f2ded6f6a42d7f9'],
  ['freesign-consent-1-ar', 'b948afdb8797355524f746a206680b2bd32638a15c57cd5a3f914861f899a042'],
];

it('keeps every published text, letter for letter', () => {
  const sha256 = (text) => createHash('sha256').update(text, 'utf8').digest('hex');
  expect(CONSENT_TEXTS.map(({ version, text }) => [version, sha256(text)])).toEqual(PUBLISHED);
  expect(CONSENT_TEXTS.map(({ version, text_sha256 }) => [version, text_sha256])).toEqual(
    PUBLISHED,
  );
  expect(new Set(PUBLISHED.map(([version]) => version)).size).toBe(PUBLISHED.length);
});

it('has a text in every language', () => {
  expect(LANGUAGES.map((language) => consentIn(language).language)).toEqual(LANGUAGES);
});
