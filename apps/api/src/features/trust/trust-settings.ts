import { messageOf, readCertificateFile, toPem } from '@freesign/crypto';
import { EU_SOURCE, type ListSource } from '@freesign/trust';
import { wrongSetting } from '../../platform/settings/reader.ts';
import type { Settings } from '../../platform/settings/settings.ts';

/** Where the list of lists is, and who may sign it. */
export function readListSource(settings: Settings): ListSource {
  const url = settings.serviceUrl('TRUSTED_LISTS_URL') ?? EU_SOURCE.url;
  const signers = settings.read
    .list('TRUSTED_LISTS_SIGNERS')
    .map((digest) => digest.replace(/[\s:]/g, '').toLowerCase());
  if (signers.length === 0) return { ...EU_SOURCE, url };
  if (signers.every((digest) => /^[\da-f]{64}$/.test(digest))) return { url, signers };
  throw wrongSetting(
    'TRUSTED_LISTS_SIGNERS',
    'must list the SHA-256 of certificates, in hex, with commas between them.',
  );
}

/** The operator's further CAs, each as PEM. Nothing else of the file, such as a key, is kept. */
export function readAuthorities({ read }: Settings): string[] {
  const file = read.file('TRUSTED_CAS_FILE');
  if (!file) return [];
  try {
    return readCertificateFile(file).map(({ der }) => toPem('CERTIFICATE', der));
  } catch (error) {
    throw wrongSetting('TRUSTED_CAS_FILE', `must name a file of certificates. ${messageOf(error)}`);
  }
}

/** Whether the server renews the lists itself, and after how many milliseconds. */
export function readListUpdates({ read }: Settings): { isOn: boolean; interval: number } {
  return {
    isOn: read.flag('TRUSTED_LISTS', false),
    interval: read.integer('TRUSTED_LISTS_INTERVAL_SECONDS', 86_400, 1, 30 * 86_400) * 1000,
  };
}
