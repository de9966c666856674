// `freesign doctor`: every configured service is tried, with the code that the server uses.
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { probeFiles } from '../../platform/files/probe-files.ts';
import type { Keyring } from '../../platform/keyring/keyring.ts';
import { probeMail } from '../../platform/mail/probe-mail.ts';
import { probeTurnstile } from '../../platform/mail/probe-turnstile.ts';
import { SettingsReader, type Environment } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { probeBlockSource, probeCalendars } from '../anchoring/index.ts';
import { probePublicAddress } from '../operations/index.ts';
import { probeCertificates, probeSealKey, probeTimestamps } from '../sealing/index.ts';
import { probeLoginProvider } from '../sso/index.ts';
import { probeTrustedLists } from '../trust/index.ts';
import { probeWitnesses, type WitnessedLog } from '../witnessing/index.ts';
import { probeKeys } from './probe-keys.ts';
import { probeNames } from './probe-names.ts';
import { probeSettings } from './probe-settings.ts';
import { probeStorage, type Remembered, type StorageCheck } from './probe-storage.ts';
import { Records, withDatabaseUrl } from './records.ts';
import { fitToShow, runProbe, type Probe } from './run-probes.ts';

export interface ExamineOptions {
  /** Where to send a test mail. Without it, none is sent. */
  mailTo?: string;
}

interface Deployment extends ExamineOptions {
  settings: Settings;
  remembered?: Remembered;
  keyring?: Keyring;
}

/** `needs` are settings without which the probe would try a default, and so the wrong thing. */
type Service = [name: string, probe: Probe, needs?: RegExp];

const STORAGE_SETTINGS = /^(DATABASE|EVENTSTORE)_URL/;

function witnessedLog({ settings, remembered, keyring }: Deployment): WitnessedLog | undefined {
  if (!remembered || !keyring) return undefined;
  // One at a time, since each may start and stop the embedded database.
  let queue: Promise<unknown> = Promise.resolve();
  function isShorterThan(size: number): Promise<boolean> {
    if (size <= (remembered?.logSize ?? 0)) return Promise.resolve(false);
    const answer = queue.then(() =>
      withDatabaseUrl(settings, (url) =>
        Records.use(settings, url, (records) => records.isLogShorterThan(size)),
      ),
    );
    queue = answer.catch(() => undefined);
    return answer;
  }
  const { log, cosigners } = remembered;
  return { ...log, cosigners, secrets: keyring.secrets, isShorterThan };
}

/** In the order of the report. */
function servicesOf(deployment: Deployment): Service[] {
  const { settings, remembered, keyring, mailTo } = deployment;
  return [
    ['CA key', () => probeSealKey(settings)],
    ['Signing CA', () => probeCertificates(settings, keyring?.file, remembered?.withdrawnCas)],
    ['File store', () => probeFiles(settings, { keptIds: remembered?.uploadIds }), /^FILES_/],
    ['Mail', () => probeMail(settings, { mailTo }), /^(SMTP_URL|MAIL_FROM|PUBLIC_URL)/],
    ['Timestamp authority', () => probeTimestamps(settings)],
    ['Calendar', () => probeCalendars(settings)],
    ['Bitcoin headers', () => probeBlockSource(settings)],
    ['Witness', () => probeWitnesses(settings, witnessedLog(deployment)), /^WITNESSES/],
    ['Trusted lists', () => probeTrustedLists(settings), /^TRUSTED_LISTS/],
    ['Login provider', () => probeLoginProvider(settings), /^PUBLIC_URL/],
    ['Turnstile', () => probeTurnstile(settings)],
    [
      'Public address',
      () => probePublicAddress(settings, keyring?.secrets),
      /^(PUBLIC_URL|TRUST_PROXY)/,
    ],
  ];
}

async function findAll(
  environment: Environment,
  options: ExamineOptions,
): Promise<ServiceFinding[]> {
  const { findings: wrong, settings } = await probeSettings(environment);
  if (!settings) return wrong;
  const isBlocked = (needs?: RegExp): boolean =>
    wrong.some(({ setting = '' }) => needs?.test(setting));

  const storage: StorageCheck = isBlocked(STORAGE_SETTINGS)
    ? { findings: [] }
    : await probeStorage(settings);
  const { remembered } = storage;
  const { keyring, findings: keys } = probeKeys(settings, remembered);
  const services = servicesOf({ ...options, settings, remembered, keyring });
  const others = await Promise.all(
    services.map(async ([name, probe, needs]) => (isBlocked(needs) ? [] : runProbe(name, probe))),
  );
  const misspelt = probeNames(new SettingsReader(environment));
  const all = [...wrong, ...misspelt, ...storage.findings, ...keys, ...others.flat()];
  // Two probes that read one wrong setting say the same.
  return all.filter(
    ({ says, setting }, index) =>
      all.findIndex((each) => each.says === says && each.setting === setting) === index,
  );
}

/** Never throws, and changes nothing that a running server relies on. */
export async function examine(
  environment: Environment,
  options: ExamineOptions = {},
): Promise<ServiceFinding[]> {
  const read = new SettingsReader(environment);
  return (await findAll(environment, options)).map((finding) => fitToShow(finding, read));
}
