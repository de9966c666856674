// The verifier's answer. It is printed as JSON as it stands, so its members are in the wire's
// spelling. The verifier gives the finding beside every sentence. Findings are optional here only
// so that a program can make these values without them.
import type { BlockHeader, Certificate } from '@freesign/crypto';
import type { Cosignature } from '@freesign/evidence';
import type { Box, Change } from '@freesign/pdf';
import type { Finding } from './findings/finding.ts';
import type { TrustedListsSource } from './lists/list-index.ts';

/** The answer for a whole file, in one word. */
export type Verdict = 'valid' | 'modified' | 'invalid' | 'unsigned' | 'unsupported';

/** The outcome of one check. Only `fail` can make a file invalid. */
export interface Check {
  state: 'ok' | 'info' | 'warn' | 'fail';
  detail: string;
  finding?: Finding;
}

/** What the user believes. Nothing that comes with a file is ever added to it. */
export interface Trust {
  roots?: readonly Certificate[];
  /** The did:key of each receipt issuer and log. */
  keys?: readonly string[];
  /** The verifier keys of the witnesses whose cosignatures count. */
  witnesses?: readonly string[];
  /** The verifier keys of logs. Where there are any, cosignatures count only on those logs. */
  checkpointKeys?: readonly string[];
  blockHeaders?: readonly BlockHeader[];
  /** For issuers that `roots` does not know. A FreeSignError from the function is reported. */
  trustedLists?: TrustedListsSource;
}

/**
 * The service on a trusted list that a certificate leads to, as it stood at the signing time. It
 * does not make a signature qualified.
 */
export interface TrustListReport {
  /** The list's code: ISO 3166, but `EL` for Greece and `UK`. */
  country: string;
  provider: string;
  service: string;
  /** The end of ETSI's URI, such as `CA/QC` or `TSA/QTST`. */
  type: string;
  /** The end of ETSI's URI, such as `granted` or `withdrawn`; or `notlisted`, before its first. */
  status: string;
  status_since: string | null;
  /** False where the signing time is only the signer's claim. */
  time_is_proven: boolean;
  /** Whether `next_update` has passed. */
  stale: boolean;
  next_update: string | null;
}

/** One thing that happened to the file after a signature. */
export interface LaterChange {
  kind: Change['kind'];
  description: string;
  finding?: Finding;
  /** Null where it is tied to no one page, so that any page may look different, or none. */
  page: number | null;
  /** Where on that page, for fields and annotations that can be seen. Empty where not known. */
  boxes?: Box[];
  /** False where it makes the verdict `modified`. */
  allowed: boolean;
}

/** What ends a proof. `trusted_list`: a list vouches for a key past its certificate's end. */
export type ProofLimit = 'expiry' | 'revocation' | 'weak_algorithm' | 'trusted_list';

/** How long a proof holds as the file stands, if no key or algorithm is broken before then. */
export interface ProofUntil {
  /** `due`: it holds, and `renew_by` has come. `unknown`: it is untrusted, or weak. */
  state: 'holds' | 'due' | 'lapsed' | 'unknown';
  until: string | null;
  /** When to add a document timestamp. Null where it is `lapsed` or `unknown`. */
  renew_by: string | null;
  limit: ProofLimit | null;
  detail: string;
  finding: Finding;
}

/** All that was found about one signature or document timestamp. */
export interface SignatureReport {
  field: string;
  kind: 'signature' | 'timestamp';
  /** The certificate's. It is only a claim unless `trusted`. */
  signer_name: string | null;
  signer_email: string | null;
  /** For an organization's seal: the person whom its evidence names. */
  sealed_for: string | null;
  issuer: string | null;
  signed_at: string | null;
  /** Its level as the EU's validator classes it, such as `PAdES-B-LT` or `PKCS7-T`. */
  profile: string | null;
  /** What a certification allows: 1 nothing, 2 forms and signatures, 3 annotations too. */
  certifies: number | null;
  intact: boolean | null;
  trusted: boolean;
  /** It vouches for the signer only where `trusted`. */
  trust_list?: TrustListReport | null;
  /** The listed authority that vouches for the signature's own timestamp. */
  timestamp_trust_list?: TrustListReport | null;
  /** Null where it is not intact, or was revoked before it was made. */
  proof_until?: ProofUntil | null;
  covers_whole_file: boolean;
  /** The file's first so many bytes are the version that was signed. */
  signed_length: number | null;
  later_changes: Change['kind'] | 'none';
  changes: LaterChange[];
  /** What its own revision, or a later one, may have hidden, or has drawn with no signer. */
  overlays: string[];
  overlay_findings?: Finding[];
  envelope_id: string | null;
  payload_hash: string | null;
  /** The Bitcoin blocks whose headers would confirm its OpenTimestamps proof. */
  bitcoin_blocks: number[];
  checks: Record<'cms' | 'chain' | 'timestamp' | 'ots' | 'evidence' | 'receipt', Check>;
}

/** How much the receipts and the bundle prove without the service. */
export interface ProofReport {
  /** `full` needs the live log, so an offline check never gives it. */
  level: 'full' | 'strong' | 'good' | 'math_only' | 'failed';
  detail: string;
  finding?: Finding;
  issuer_trusted: boolean;
  /** Null without a bundle. `witnesses` is there if it has a checkpoint, or any are named. */
  checks: (Record<'file' | 'receipt' | 'log' | 'audit', Check> & { witnesses?: Check }) | null;
  /** Those of the named witnesses, on a checkpoint that holds the bundle's entry. */
  cosignatures?: Cosignature[];
}

/** One signer's place in a request. */
export interface RoleReport {
  position: number;
  /** As the sender named it. Null where the file does not say. */
  role: string | null;
  /** `foreign`: its field holds a signature that was not given for this request and role. */
  state: 'signed' | 'not_signed' | 'foreign';
  /** The field of the signature that is in this place, as in `signatures`. */
  field: string | null;
  signer_name: string | null;
  /** The address that the signer proved. It is only a claim unless `trusted`. */
  signer_email: string | null;
  signed_at: string | null;
  trusted: boolean;
}

/** A change that a request does not allow. It makes the verdict `modified`. */
export interface RequestBreach {
  /** The signer whose turn brought it. Null where that was nobody's in the request. */
  position: number | null;
  description: string;
  finding?: Finding;
}

/** How far the request that a file belongs to has come, by the file alone. */
export interface RequestReport {
  /** As the signers' certificates name it. Null until someone has signed. */
  request_id: string | null;
  /** The hash of the file with everyone's fields. Null for a request without such a file. */
  prepared_sha256: string | null;
  /** How many roles are `signed`. */
  signed: number;
  total: number;
  /**
   * Every role is `signed`, no signature is foreign, the verdict is `valid`, and the same holds for
   * any earlier request in the file. Like a name, it is only a claim unless the roles are
   * `trusted`.
   */
  finished: boolean;
  roles: RoleReport[];
  /** The fields of the signatures that were added since it began, and do not belong to it. */
  foreign_signatures: string[];
  breaches: RequestBreach[];
}

/** A signature that only an earlier revision holds. It is not checked. */
export interface RemovedSignature {
  field: string;
  /** The file's first so many bytes are the version that it claims to cover. */
  signed_length: number;
}

/** The verdict on a file, with all that it rests on. */
export interface PdfReport {
  version: 1;
  verdict: Verdict;
  /** The answer in plain words. */
  headline: string;
  /** The headline's parts: the verdict, and then its caveats. */
  headline_findings?: Finding[];
  sha256: string;
  /**
   * For a valid file that was renewed: the hashes that it had between its last signature and its
   * first renewal, oldest first. Only validation data and timestamps were added to each.
   */
  renewed_from?: string[];
  /** The most pressing of its signatures'. Null unless the verdict is `valid`. */
  proof_until?: ProofUntil | null;
  signatures: SignatureReport[];
  /** Those removed before any that is left. With none left, the verdict is `modified`. */
  removed_signatures?: RemovedSignature[];
  /** Null where the file shows no request. A `valid` file need not be finished. */
  request?: RequestReport | null;
  /** Null where there is neither a receipt nor a bundle. */
  proof: ProofReport | null;
  /** Receipts in the file that no signature vouches for. */
  statements: string[];
  statement_findings?: Finding[];
}
