import { noteSigner } from '@freesign/crypto';
import { Settings } from '../../platform/settings/settings.ts';
import { WitnessSettings } from './witness-settings.ts';

const { vkey } = noteSigner('witness.example', new Uint8Array(32).fill(1), 'witness').key;
const read = (environment) => new WitnessSettings(new Settings(environment));

it.each([
  ['https://w.example', 'https://w.example/add-checkpoint'],
  ['https://w.example/a/', 'https://w.example/a/add-checkpoint'],
  ['https://w.example/a/add-checkpoint', 'https://w.example/a/add-checkpoint'],
  ['https://me:secret@w.example', 'https://me:secret@w.example/add-checkpoint'],
])('takes the address %s', (given, url) => {
  expect(read({ WITNESSES: `${vkey}@${given}` }).witnesses).toMatchObject([{ key: { vkey }, url }]);
});

it.each([
  [vkey, /item 1 .*needs an @/],
  [`${vkey}@ftp://me:secret@w.example`, /item 1 .*needs an @/],
  [`${vkey}@https://w.example, https://me:secret@w.example`, /item 2 .*NAME\+ID\+KEY/],
  [`x${vkey}@https://w.example`, /id does not fit/],
  [`${vkey}@https://a.example,${vkey}@https://b.example`, /one key twice/],
])('refuses %s, and does not repeat it', (WITNESSES, problem) => {
  expect(() => read({ WITNESSES })).toThrow(problem);
  expect(() => read({ WITNESSES })).not.toThrow(/secret/);
});

it('cuts time into rounds of the pace that is set', () => {
  const settings = read({ WITNESS_INTERVAL_SECONDS: '60' });
  expect([60_000, 119_999, 120_000].map((time) => settings.roundStart(time))).toEqual([
    60_000, 60_000, 120_000,
  ]);
  expect(() => read({ WITNESS_INTERVAL_SECONDS: '0' })).toThrow(/from 1 to/);
});
