import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fromUtf8, messageOf, type Certificate } from '@freesign/crypto';
import {
  isXml,
  readNationalList,
  readTrustedLists,
  TRUSTED_LISTS_FILE,
  TRUSTED_LISTS_FORMAT,
  type TrustedList,
  type TrustedLists,
} from '@freesign/trust';
import { joinTrust, readTrustFile, type PdfReport } from '@freesign/verifier';
import { readInput } from './files.ts';
import { say } from './terminal.ts';

/** What one file of --trust holds. */
interface NamedTrust extends ReturnType<typeof readTrustFile> {
  lists: TrustedList[];
}

/** Whom `verify` trusts. */
export interface CommandTrust {
  roots: readonly Certificate[];
  keys: readonly string[];
  witnesses?: readonly string[];
  checkpointKeys?: readonly string[];
  trustedLists?: TrustedLists | (() => Promise<TrustedLists | undefined>);
  /** Whether the user named certificates or lists, outside which no signer may be. */
  namesIssuers: boolean;
}

/** Certificates, a service's keys or witnesses, a national list, or the file of all lists. */
export async function readNamedTrust(file: Uint8Array): Promise<NamedTrust> {
  if (isXml(file)) return { roots: [], keys: [], lists: [await readNationalList(file)] };
  if (fromUtf8(file).includes('"freesign-trusted-lists/')) {
    const { lists } = readTrustedLists(file);
    if (lists.length === 0) throw new Error('It holds no lists. Run `freesign trust update`.');
    return { roots: [], keys: [], lists };
  }
  return { ...readTrustFile(file), lists: [] };
}

/** DATA_DIR as the server's settings read it. Loading those would slow every `verify`. */
function keptListsPath(): string {
  const setting = (name: string): string | undefined => process.env[name]?.trim() || undefined;
  const dataHome = setting('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share');
  return resolve(setting('DATA_DIR') ?? join(dataHome, 'freesign'), TRUSTED_LISTS_FILE);
}

async function readKeptLists(): Promise<TrustedLists | undefined> {
  const path = keptListsPath();
  if (!existsSync(path)) return undefined;
  try {
    return readTrustedLists(await readInput(path));
  } catch (error) {
    say(`freesign: ${path} is left out. ${messageOf(error)}`);
    return undefined;
  }
}

/** Whoever names issuers means only those, so the kept lists count only where none is named. */
export function trustOf(files: NamedTrust[]): CommandTrust {
  const named = joinTrust(files);
  const lists = files.flatMap((file) => file.lists);
  if (lists.length > 0) {
    const trustedLists = { format: TRUSTED_LISTS_FORMAT, lists } as const;
    return { ...named, trustedLists, namesIssuers: true };
  }
  if (named.roots.length > 0) return { ...named, namesIssuers: true };
  let kept: Promise<TrustedLists | undefined> | undefined;
  const trustedLists = (): Promise<TrustedLists | undefined> => {
    kept ??= readKeptLists();
    return kept;
  };
  return { ...named, trustedLists, namesIssuers: false };
}

/** The way on, where a sound file's issuer is unknown and the user has named none. */
export function issuerHint(
  reports: readonly PdfReport[],
  { trust }: { trust?: string[] },
): string[] {
  const hasClaim = reports.some(
    ({ verdict, signatures }) => verdict === 'valid' && signatures.some(({ trusted }) => !trusted),
  );
  if (trust || !hasClaim) return [];
  return [
    '',
    "To judge who signed, name the issuer's certificate with --trust.",
    existsSync(keptListsPath())
      ? '`freesign trust status` shows which trusted lists are kept, and `freesign trust update` ' +
        'renews them.'
      : 'For European issuers, fetch the trusted lists with `freesign trust update`.',
  ];
}
