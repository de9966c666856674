import { mustBeNewestVersion } from './versions.ts';

const check = (version_hashes, sha256) => () =>
  mustBeNewestVersion({ version_hashes, superseded_hashes: ['undone'] }, sha256);

it('accepts the newest version', () => expect(check(['a', 'b'], 'b')).not.toThrow());

it.each([
  ['a', 'This is the version before the first signature.'],
  ['b', 'This is the version with the first signature.'],
  ['undone', 'This is a version whose signature was withdrawn'],
  ['other', 'This is not a version of the document in this request, or it was changed'],
])('says which version %s is, and which is needed', (sha256, sentence) => {
  expect(check(['a', 'b', 'c'], sha256)).toThrow(sentence);
  expect(check(['a', 'b', 'c'], sha256)).toThrow(
    'You need the version with the first 2 signatures.',
  );
});

it('asks the first recipient for the original', () =>
  expect(check(['a'], 'other')).toThrow('You need the file exactly as the sender chose it.'));
