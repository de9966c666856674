import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unambiguousUrl, wrongSetting, type SettingsReader } from '../settings/reader.ts';
import type { Settings } from '../settings/settings.ts';
import { DiskStore } from './disk-store.ts';
import type { FileStore } from './file-store.ts';
import { S3Store, type Bucket } from './s3-store.ts';

export const MEGABYTE = 1_000_000;

const FORMS =
  'must be none, file:///FOLDER, or a bucket such as https://KEY:SECRET@HOST/BUCKET?region=NAME. ' +
  'Write a / in the secret as %2F.';

export interface FileSettings {
  /** Undefined where carrying is off. */
  store: FileStore | undefined;
  /** The largest PDF. */
  maxBytes: number;
  /** What one sender may have in the store at a time. */
  quotaBytes: number;
}

export function readFileSettings({ read, dataDir }: Settings): FileSettings {
  const max = read.integer('FILES_MAX_MB', 500, 1, 2147);
  const quota = read.integer('FILES_QUOTA_MB', 4 * max, 1, 1e9);
  return {
    store: readStore(read, dataDir),
    maxBytes: Math.min(max, quota) * MEGABYTE,
    quotaBytes: quota * MEGABYTE,
  };
}

function readStore(read: SettingsReader, dataDir: string): FileStore | undefined {
  const reserve = read.integer('FILES_RESERVE_MB', 128, 0, 1e9) * MEGABYTE;
  const text = read.text('FILES_URL');
  if (text === undefined) return new DiskStore(join(dataDir, 'files'), reserve);
  if (text.toLowerCase() === 'none') return undefined;
  const address = unambiguousUrl('FILES_URL', text);
  if (!URL.canParse(address)) throw wrongSetting('FILES_URL', FORMS);
  const url = new URL(address);
  if (['http:', 'https:'].includes(url.protocol)) return new S3Store(readBucket(read, url));
  if (!text.startsWith('file:///')) throw wrongSetting('FILES_URL', FORMS);
  return new DiskStore(fileURLToPath(url), reserve);
}

/** Credentials come from the settings alone: no instance metadata service is ever asked. */
function readBucket(read: SettingsReader, url: URL): Bucket {
  const isUnknown = (name: string): boolean => name !== 'region';
  if (url.hash || url.pathname.includes('@') || [...url.searchParams.keys()].some(isUnknown)) {
    throw wrongSetting('FILES_URL', FORMS);
  }
  const accessKeyId = decodeURIComponent(url.username) || read.text('FILES_ACCESS_KEY_ID');
  const secretAccessKey = decodeURIComponent(url.password) || read.text('FILES_SECRET_ACCESS_KEY');
  if (!accessKeyId || !secretAccessKey) {
    throw wrongSetting(
      'FILES_URL',
      'needs KEY:SECRET@ before its host, or FILES_ACCESS_KEY_ID and FILES_SECRET_ACCESS_KEY.',
    );
  }
  return {
    // Stores disagree on whether a bare + is a space, and the signature then does not match.
    url: url.origin + url.pathname.replace(/\/+$/, '').replaceAll('+', '%2B'),
    region: url.searchParams.get('region') || regionOf(url.hostname),
    accessKeyId,
    secretAccessKey,
  };
}

/** As in s3.REGION, s3-REGION, s3.dualstack.REGION and s3-fips.REGION. */
function regionOf(host: string): string {
  const namesIt = /\.(amazonaws\.com(\.cn)?|backblazeb2\.com)$/.test(host);
  const [, region] =
    /^(?:.*\.)?s3(?:-fips)?(?:\.dualstack)?[.-]([a-z]{2}-[a-z-]+-\d+)\./.exec(host) ?? [];
  return namesIt && region ? region : 'us-east-1';
}
