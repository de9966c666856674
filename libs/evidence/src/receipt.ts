import {
  canonicalJson,
  fromHex,
  jwkOfDidKey,
  rawToDerSignature,
  toHex,
  utf8,
  verifyP256Der,
} from '@freesign/crypto';
import * as z from 'zod';
import { addProof, proofSchema, proofSigner } from './data-integrity.ts';
import type { DidSigner } from './did-signer.ts';
import { sha256Hex } from './scalars.ts';
import { verificationUrl } from './verification-url.ts';

const hash = z.looseObject({ algorithm: z.literal('sha256'), value: sha256Hex });
const person = { name: z.string().nullish(), email: z.string().nullish() };

/** On whose word a request's final hash rests. The server never sees the file. */
const vouching = z.looseObject({
  confirmed: z.boolean(),
  vouchedBy: z.array(
    z.looseObject({ role: z.enum(['signer', 'sender']), name: z.string(), at: z.string() }),
  ),
});
export type Vouching = z.infer<typeof vouching>;

/** A deployment's signed statement of who signed which file. It also reads SignForge's. */
export const receiptSchema = z.looseObject({
  '@context': z.array(z.unknown()),
  type: z.array(z.string()),
  id: z.string(),
  issuer: z.looseObject({
    id: z.string(),
    name: z.string().optional(),
    alsoKnownAs: z.string().optional(),
  }),
  validFrom: z.string(),
  credentialSubject: z.looseObject({
    envelopeId: z.string(),
    envelopeTitle: z.string().nullish(),
    documentHash: hash,
    signedDocumentHash: hash.nullish(),
    signedDocumentVouching: vouching.optional(),
    sender: z.looseObject(person).nullish(),
    signers: z.array(z.looseObject({ ...person, signedAt: z.string().nullish() })),
    verificationCode: z.string(),
  }),
  proof: proofSchema,
});
export type Receipt = z.infer<typeof receiptSchema>;

/** A sender or signer, as a receipt names them. */
export interface Person {
  name: string;
  email: string | null;
}

/** What a receipt states, in either of its forms. */
export interface ReceiptFacts {
  /** An envelope's id, or a request's. */
  envelopeId: string;
  /** For a request: the newest event of its own chain. */
  requestChainHead?: string;
  verificationCode: string;
  title: string | null;
  documentSha256: string;
  /** Null in the copy that goes into the file, whose hash it would change. */
  finalSha256: string | null;
  /** For a request: the last signer, and whoever has confirmed their file. */
  vouching?: Vouching;
  sender: Person;
  signers: (Person & { signedAt: string })[];
  sizeBytes?: number;
  pageCount?: number;
  fieldTypes: string[];
  at: string;
}

/** The deployment that signs a receipt. */
export interface ReceiptIssuer {
  key: DidSigner;
  name: string;
  publicUrl: string;
}

/** The did:web of the deployment at this URL. */
export const didWebOf = (publicUrl: string): string =>
  `did:web:${encodeURIComponent(new URL(publicUrl).host)}`;

/** Signs the facts as a W3C Verifiable Credential 2.0. */
export function issueReceipt(
  facts: ReceiptFacts,
  { key, name, publicUrl }: ReceiptIssuer,
): Receipt {
  const hashOf = (value: string): z.infer<typeof hash> => ({ algorithm: 'sha256', value });
  const credential = {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiableCredential', 'SigningReceipt'],
    id: verificationUrl(publicUrl, facts.verificationCode),
    issuer: { id: key.did, name, alsoKnownAs: didWebOf(publicUrl) },
    validFrom: facts.at,
    credentialSubject: {
      type: 'SigningEvent',
      receiptVersion: 1,
      envelopeId: facts.envelopeId,
      envelopeTitle: facts.title,
      documentHash: hashOf(facts.documentSha256),
      signedDocumentHash: facts.finalSha256 ? hashOf(facts.finalSha256) : null,
      ...(facts.vouching && { signedDocumentVouching: facts.vouching }),
      documentSizeBytes: facts.sizeBytes ?? null,
      sender: { ...facts.sender },
      signers: facts.signers.map((signer) => ({ ...signer })),
      fieldTypes: facts.fieldTypes,
      pageCount: facts.pageCount ?? null,
      verificationCode: facts.verificationCode,
      ...(facts.requestChainHead && { requestChainHead: facts.requestChainHead }),
    },
  };
  return addProof(credential, key, facts.at);
}

/** A receipt of ours, signed anew to say who vouches for its final hash by now. */
export function withVouching(
  receipt: Receipt,
  signedDocumentVouching: Vouching,
  { key }: ReceiptIssuer,
): Receipt {
  const at = signedDocumentVouching.vouchedBy.at(-1)?.at ?? receipt.validFrom;
  const { '@context': context, type, id, issuer, credentialSubject } = receipt;
  const credential = {
    '@context': context,
    type,
    id,
    issuer: { ...issuer, id: key.did },
    validFrom: at,
    credentialSubject: { ...credentialSubject, signedDocumentVouching },
  };
  return addProof(credential, key, at);
}

/**
 * The receipt, if it has the shape of one and its own issuer signed it. Whether to trust that
 * issuer is not judged.
 */
export async function authenticReceipt(value: unknown): Promise<Receipt | undefined> {
  if (!receiptSchema.safeParse(value).success) return undefined;
  const receipt = value as Receipt;
  return (await proofSigner(receipt)) === receipt.issuer.id ? receipt : undefined;
}

/** The older, plain form of the receipt, for readers that know no credentials. */
export function issueLegacyRecord(
  facts: ReceiptFacts,
  { key, publicUrl }: ReceiptIssuer,
): Record<string, unknown> {
  const record = {
    version: 1,
    verification_code: facts.verificationCode,
    verification_url: verificationUrl(publicUrl, facts.verificationCode),
    envelope_id: facts.envelopeId,
    envelope_title: facts.title,
    sender: facts.sender,
    signer: facts.signers.at(-1)?.name,
    signed_at: facts.at,
    original_sha256: facts.documentSha256,
    page_count: facts.pageCount ?? null,
  };
  const signature = key.sign(utf8(canonicalJson(record)));
  return { ...record, signature: toHex(rawToDerSignature(signature)) };
}

/** Whether this issuer signed the plain form of a receipt. False for anything malformed. */
export async function verifyLegacyRecord(value: unknown, issuerDid: string): Promise<boolean> {
  try {
    const { signature, ...record } = value as { signature: string };
    return await verifyP256Der(
      jwkOfDidKey(issuerDid),
      utf8(canonicalJson(record)),
      fromHex(signature),
    );
  } catch {
    return false;
  }
}

/** The names of the files that are attached to a signed PDF, where SignForge's readers look. */
export const RECEIPT_FILES = {
  verification: 'signforge_verification.json',
  receipt: 'signforge_receipt.vc.json',
  keys: 'signforge_keys.json',
} as const;
