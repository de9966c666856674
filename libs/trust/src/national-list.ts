import { toLatin1 } from '@freesign/crypto';
import { ListFile } from './list-file.ts';
import { refused } from './refusal.ts';
import { servicesOf } from './services.ts';
import type { TrustedList } from './trusted-lists.ts';

/** Whether a file begins as XML does. */
export function isXml(file: Uint8Array): boolean {
  return /^(\xef\xbb\xbf)?\s*</.test(toLatin1(file.subarray(0, 100)));
}

/**
 * Reads one country's list, which one of `certificates` must have signed. Without them the
 * signature shows only that the list is whole, and the caller answers for where it came from.
 */
export async function readNationalList(
  file: Uint8Array,
  { certificates, now = new Date() }: { certificates?: Uint8Array[]; now?: Date } = {},
): Promise<TrustedList> {
  const list = await ListFile.parse(file);
  const signerExpiry = await list.checkSignedBy(certificates ? { certificates } : 'itself');
  if (list.isListOfLists) {
    throw refused(
      "is the list of lists, which names no issuers. Use one country's list, " +
        'or fetch them all with `freesign trust update`.',
    );
  }
  return { ...list.issue(now, signerExpiry), services: servicesOf(list) };
}
