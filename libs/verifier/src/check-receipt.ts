import { fromUtf8 } from '@freesign/crypto';
import { authenticReceipt, RECEIPT_FILES, type Receipt } from '@freesign/evidence';
import {
  attachmentContent,
  readAttachments,
  type PdfFile,
  type SigningRecord,
} from '@freesign/pdf';
import type { EvidenceResult } from './check-evidence.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type Finding } from './findings/finding.ts';
import type { Trust } from './report.ts';
import { readable } from './signed-file.ts';

const RECEIPT_NAME = /^signforge_receipt(-\d+)?\.vc\.json$/;
const MAX_RECEIPTS = 100;

interface AttachedReceipt {
  name: string;
  /** Undefined where it cannot be read. */
  content: Uint8Array | undefined;
}

/** The outcome for the receipt that belongs to one signature. */
export interface ReceiptResult {
  check: CodedCheck;
  /** The attachment that was judged here. */
  name?: string;
  /** The key that signed it, where it holds. */
  issuer?: string;
}

/** The receipt that a signature's own revision added. An earlier one is something else's. */
export async function checkReceipt(
  version: PdfFile,
  record: SigningRecord,
  { evidence, original }: EvidenceResult,
  trust: Trust,
): Promise<ReceiptResult> {
  const attached = original?.version && (await addedReceipt(original.version, version));
  const name = attached?.name;
  const inDictionary = record.files.get(RECEIPT_FILES.receipt);
  if (!attached && !inDictionary) return { check: check('info', 'no_receipt') };
  if (!evidence) return { check: check('warn', 'receipt_without_evidence'), name };

  const receipt = await authenticReceipt(parseJson(attached ? attached.content : inDictionary));
  if (!receipt) return { check: check('fail', 'receipt_broken'), name };
  const { documentHash, envelopeId, signers } = receipt.credentialSubject;
  const isForThisSignature =
    documentHash.value === evidence.document_sha256 &&
    envelopeId === evidence.envelope_id &&
    signers.some((signer) => signer.name === evidence.signer_name);
  if (!isForThisSignature) return { check: check('fail', 'receipt_for_other_signature'), name };
  const holds = finding('receipt_holds', { issued: issuerFinding(receipt, trust) });
  return { check: check('ok', holds), name, issuer: receipt.issuer.id };
}

/** Receipts that no signature vouches for: anyone can attach a genuine one to any PDF. */
export async function looseReceipts(
  pdf: PdfFile,
  judged: readonly (string | undefined)[],
  trust: Trust,
): Promise<Finding[]> {
  const statements: Finding[] = [];
  for (const [name, content] of await attachedReceipts(pdf)) {
    if (!judged.includes(name)) statements.push(await statementOf({ name, content }, trust));
  }
  return statements;
}

/** Who issued a receipt, and whether the user trusts their key. */
export function issuerFinding({ issuer }: Receipt, { keys = [] }: Trust): Finding {
  return keys.includes(issuer.id)
    ? finding('receipt_issuer_trusted', { issuer: issuer.name ?? issuer.id })
    : finding('receipt_issuer_untrusted', { key: issuer.id });
}

async function statementOf({ name, content }: AttachedReceipt, trust: Trust): Promise<Finding> {
  const receipt = await authenticReceipt(parseJson(content));
  if (!receipt) return finding('loose_receipt_broken', { attachment: name });
  const { signers, documentHash } = receipt.credentialSubject;
  return finding('loose_receipt', {
    attachment: name,
    names: signers.map((signer) => String(signer.name)),
    sha256: documentHash.value,
    issued: issuerFinding(receipt, trust),
  });
}

async function addedReceipt(before: PdfFile, after: PdfFile): Promise<AttachedReceipt | undefined> {
  const earlier = await attachedReceipts(before);
  for (const [name, content] of await attachedReceipts(after)) {
    if (!earlier.has(name)) return { name, content };
  }
  return undefined;
}

/** The receipts that are attached to a revision, by name. */
async function attachedReceipts(version: PdfFile): Promise<Map<string, Uint8Array | undefined>> {
  const attachments = (await readable(readAttachments(version))) ?? [];
  const entries = attachments.filter(({ name }) => RECEIPT_NAME.test(name)).slice(0, MAX_RECEIPTS);
  const receipts = new Map<string, Uint8Array | undefined>();
  for (const entry of entries)
    receipts.set(entry.name, await readable(attachmentContent(version, entry)));
  return receipts;
}

function parseJson(bytes: Uint8Array | undefined): unknown {
  if (!bytes) return undefined;
  try {
    return JSON.parse(fromUtf8(bytes));
  } catch {
    return undefined;
  }
}
