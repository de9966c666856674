import { fromUtf8 } from '@freesign/crypto';
import { authenticReceipt, RECEIPT_FILES, type Receipt } from '@freesign/evidence';
import {
  attachmentContent,
  readAttachments,
  type PdfFile,
  type SigningRecord,
} from '@freesign/pdf';
import type { EvidenceResult } from './check-evidence.ts';
import { check, type Check, type Trust } from './report.ts';
import { readable } from './signed-file.ts';

const RECEIPT_NAME = /^signforge_receipt(-\d+)?\.vc\.json$/;

export function parseJson(bytes: Uint8Array | undefined): unknown {
  try {
    return JSON.parse(fromUtf8(bytes!));
  } catch {
    return undefined;
  }
}

/** The receipts that are attached to a revision, by name. */
async function attachedReceipts(version: PdfFile): Promise<Map<string, Uint8Array | undefined>> {
  const entries = ((await readable(readAttachments(version))) ?? [])
    .filter(({ name }) => RECEIPT_NAME.test(name))
    .slice(0, 100);
  return new Map(
    await Promise.all(
      entries.map(
        async (entry) => [entry.name, await readable(attachmentContent(version, entry))] as const,
      ),
    ),
  );
}

export function issuerWords({ issuer }: Receipt, { keys = [] }: Trust): string {
  return keys.includes(issuer.id)
    ? `It was issued by “${issuer.name ?? issuer.id}”, whose key you trust.`
    : `Its issuer's key, ${issuer.id}, is not among those that you trust, so who issued it is only a claim.`;
}

export interface ReceiptResult {
  check: Check;
  /** The attachment that was judged here. */
  name?: string;
  /** The key that signed it, where it holds. */
  issuer?: string;
}

/** The receipt that a signature's own revision added. One that was there before belongs to something else. */
export async function checkReceipt(
  version: PdfFile,
  record: SigningRecord,
  { evidence, original }: EvidenceResult,
  trust: Trust,
): Promise<ReceiptResult> {
  const earlier = original?.version && (await attachedReceipts(original.version));
  const [name, attached] =
    (earlier && [...(await attachedReceipts(version))].find(([each]) => !earlier.has(each))) ?? [];
  const inDictionary = record.files.get(RECEIPT_FILES.receipt);
  if (!name && !inDictionary) return { check: check('info', 'This signature added no receipt.') };
  if (!evidence)
    return {
      check: check(
        'warn',
        'It carries a receipt, but no evidence that ties the receipt to this file.',
      ),
      name,
    };

  const receipt = await authenticReceipt(parseJson(name ? attached : inDictionary));
  if (!receipt)
    return {
      check: check('fail', "Its receipt is damaged, or its issuer's signature does not hold."),
      name,
    };
  const { documentHash, envelopeId, signers } = receipt.credentialSubject;
  if (
    documentHash.value !== evidence.document_sha256 ||
    envelopeId !== evidence.envelope_id ||
    !signers.some((signer) => signer.name === evidence.signer_name)
  ) {
    return {
      check: check('fail', 'Its receipt is for another document or another signature.'),
      name,
    };
  }
  return {
    check: check(
      'ok',
      `The receipt is unchanged, and names this document and this signer. ${issuerWords(receipt, trust)}`,
    ),
    name,
    issuer: receipt.issuer.id,
  };
}

/** Receipts that no signature vouches for: anyone can attach a genuine one to any PDF. */
export async function looseReceipts(
  pdf: PdfFile,
  judged: readonly (string | undefined)[],
  trust: Trust,
): Promise<string[]> {
  const statements: string[] = [];
  for (const [name, content] of await attachedReceipts(pdf)) {
    if (judged.includes(name)) continue;
    const receipt = await authenticReceipt(parseJson(content));
    const { signers = [], documentHash } = receipt?.credentialSubject ?? {};
    const says = `says that ${signers.map((signer) => `“${signer.name}”`).join(', ')} signed a document with the SHA-256 ${documentHash?.value}`;
    statements.push(
      receipt
        ? `The attachment ${name} ${says}. It does not bind the bytes of this file: it could have been copied from another. ${issuerWords(receipt, trust)}`
        : `The attachment ${name} is not a receipt whose signature holds.`,
    );
  }
  return statements;
}
