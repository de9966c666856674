import { readFileSync } from 'node:fs';
import { SettingsReader } from '../../platform/settings/reader.ts';
import { SETTING_NAMES } from '../../platform/settings/setting-names.ts';
import { probeNames } from './probe-names.ts';

const probe = (environment) => probeNames(new SettingsReader(environment));

it.each([
  ['SENDER', 'SENDERS'],
  ['SMPT_URL', 'SMTP_URL'],
  ['RETENTION_DAY', 'RETENTION_DAYS'],
  ['database_url', 'DATABASE_URL'],
  ['SIGNING_CA_KEYFILE', 'SIGNING_CA_KEY_FILE'],
])('takes %s for %s', (name, setting) =>
  expect(probe({ [name]: 'hunter2' })).toEqual([
    {
      service: 'Settings',
      state: 'warn',
      says: `${name} is no setting, so it has no effect.`,
      setting,
      remedy: `If you mean ${setting}, correct the name.`,
    },
  ]),
);

it("says nothing of settings, blanks, other programs' variables, or a name beside the right one", () => {
  const others = 'HOME PATH PWD HOSTNAME LOGNAME XDG_DATA_DIRS NODE_ENV POSTGRES_PASSWORD';
  for (const name of [...SETTING_NAMES, ...others.split(' ')])
    expect(probe({ [name]: 'x' })).toEqual([]);
  expect(probe({ SENDER: ' ', SMPT_URL: 'x', SMTP_URL: 'x' })).toEqual([]);
});

it('knows the settings that the manual lists, and no others', () => {
  const [manual] = readFileSync('docs/settings.md', 'utf8').split("## The command's variables");
  const [plain, keys] = manual.split('## Your own keys');
  const namesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);
  const ofKeys = namesIn(keys, /`([A-Z][A-Z_]+)`/g).flatMap((prefix) =>
    namesIn(keys, /`(_[A-Z\d_]+)`/g).map((part) => prefix + part),
  );
  expect(new Set(SETTING_NAMES)).toEqual(
    new Set([...namesIn(plain, /`([A-Z][A-Z_]+)`/g), ...ofKeys]),
  );
});
