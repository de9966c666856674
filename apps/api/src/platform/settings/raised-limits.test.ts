import { RaisedLimits } from './raised-limits.ts';
import { SettingsReader } from './reader.ts';

const read = (text: string): RaisedLimits =>
  new RaisedLimits(new SettingsReader({ SENDER_LIMITS: text }));

it('gives each listed mailbox its own limits, and nobody else', () => {
  const limits = read(
    'HR@example.com MAILS_PER_SENDER=5000 files_quota_mb = 9, b@example.com MAILS_PER_PAIR=7',
  );
  expect(limits.of('hr+june@example.com')).toEqual({ MAILS_PER_SENDER: 5000, FILES_QUOTA_MB: 9 });
  expect(limits.of('b@example.com')).toEqual({ MAILS_PER_PAIR: 7 });
  expect(limits.of('c@example.com')).toBeUndefined();
});

it.each([
  ['example.com MAILS_PER_SENDER=5', 'not an address'],
  ['a@example.com', 'names no limit'],
  ['a@example.com MAILS=5', 'one of MAILS_PER_SENDER'],
  ['a@example.com MAILS_PER_SENDER=5,000', '"000", which is not an address'],
  ['a@example.com MAILS_PER_SENDER=0', 'not from 1 to 100000'],
])('stops the start for %s', (text, cause) => {
  expect(() => read(text)).toThrow(new RegExp(`^SENDER_LIMITS .*${cause}`));
});
