import { readFileSync } from 'node:fs';
import { saved } from '../../../../../test/support/files.ts';
import { readSettingsFile } from './settings-file.ts';
import { Settings } from './settings.ts';

const TEXT = 'PORT=9000\n# A comment\n\nexport SERVICE_NAME = "Büro #1"\nTSA_URL=none # off\n';
const windows = TEXT.replaceAll('\n', '\r\n');

it.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a mark and Windows line ends', `\ufeff${windows}`],
  ['UTF-16', Buffer.from(`\ufeff${windows}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
])('reads a settings file in %s', (_, bytes) =>
  expect(readSettingsFile(saved(bytes), () => undefined)).toEqual({
    PORT: '9000',
    SERVICE_NAME: 'Büro #1',
    TSA_URL: 'none',
  }),
);

it.each([
  [Buffer.from(TEXT, 'latin1'), 'Save it as UTF-8'],
  ['PORT=9000\nport: 1', 'Line 2'],
  ['SERVICE_NAME="Open', 'Line 1'],
  ['SERVICE_NAME=“Office”', 'Line 1'],
  ['OPERATOR_NAME="The "Best" Ltd"', 'another kind'],
  ['OPERATOR_NAME=Studio #4 Ltd', /Line 1 .* part of OPERATOR_NAME.* quotes/],
  ['SEAL_KEY_PASSWORD = #secret', /^(?!.*secret).* part of SEAL_KEY_PASSWORD/],
])('names what is wrong with %j', (bytes, cause) =>
  expect(() => readSettingsFile(saved(bytes))).toThrow(cause),
);

it('takes the example settings, and all that they suggest', () => {
  const text = readFileSync('example.env', 'utf8').replace(/^# (?=[A-Z_]+=)/gm, '');
  const example = { ...readSettingsFile(saved(text)), HOST: '0.0.0.0' };
  expect(() => new Settings(example).checkExposure()).toThrow('SMTP_URL must be set');
  const settings = new Settings({
    ...example,
    PUBLIC_URL: 'https://sign.example.com',
    SMTP_URL: 'smtps://user:password@smtp.example.com',
  });
  expect(() => settings.checkExposure()).not.toThrow();
  expect(settings.serviceUrl('TSA_URL')).toMatch(/^http/);
});

it.each([
  ['SEAL_KEY_PASSWORD=se#cret', 'se#cret', 0],
  ['SEAL_KEY_PASSWORD=#secret#', '#secret#', 0],
  ['OPERATOR_NAME="Studio #4 Ltd" # ours', 'Studio #4 Ltd', 0],
  ["OPERATOR_NAME=O'Neil & Sons", "O'Neil & Sons", 0],
  ['OPERATOR_ADDRESS="1 Road\\nTown"', '1 Road\nTown', 0],
  ['OPERATOR_NAME=Studio # 4', 'Studio', 1],
  ['PORT=9000\t#ours', '9000', 1],
  ['TSA_URL= # later', '', 1],
])('reads %s as %j, with %d warnings', (line, value, count) => {
  const warnings = [];
  const read = readSettingsFile(saved(line), (warning) => warnings.push(warning));
  expect(Object.values(read)).toEqual([value]);
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/^Line 1 .* before the #/)));
});
