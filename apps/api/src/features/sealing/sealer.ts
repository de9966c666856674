import {
  cmsAttribute,
  fromBase64,
  fromHex,
  octetsAttribute,
  OID,
  sha256,
  signCms,
  utf8,
  type CmsDraft,
} from '@freesign/crypto';
import { refuse, type Anchor, type SealVariant, type SignedSigner } from '@freesign/domain';
import {
  evidenceOf,
  evidenceToEmbed,
  urisOfTurn,
  type CertifiedTurn,
  type SealAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { newId } from '../../platform/events/ids.ts';
import { Calendars, type Anchoring } from '../anchoring/index.ts';
import { Authority, type IssuedCredential } from './authority.ts';
import { PlatformSeal } from './platform-seal.ts';
import { currentOf } from './revocation-lists.ts';
import type { Timestamp } from './timestamp-call.ts';
import { TimestampAuthority } from './timestamps.ts';

/** PDF/A allows a string 32,767 bytes. Clients reserve this much. */
const MAX_CMS_BYTES = 32_766;

/** What is to be sealed, and under whose certificate. */
export interface SealSubject {
  variant: SealVariant;
  byteRangeSha256: string;
  email: string;
  /** The evidence as the client would have it embedded. */
  clientEvidence?: unknown;
  /** The signer's place in a request. */
  turn?: CertifiedTurn;
}

/** All that sealing has made. */
export interface SealParts {
  variant: SealVariant;
  byteRangeSha256: string;
  authority: Pick<Authority, 'mode' | 'certificate' | 'chain'>;
  credential: IssuedCredential;
  /** Set for a platform seal. */
  organization?: Pick<SealAnswer, 'seal_cert_subject' | 'seal_signer_mode'>;
  signedAttributes: Uint8Array;
  timestamp: Timestamp | undefined;
  anchor: Anchor;
  /** The anchor once the calendars that were not waited for have answered. */
  lateAnchor: Anchoring['late'];
  cms: Uint8Array;
  isAnchorEmbedded: boolean;
  /** Our CA's revocation list. */
  crl: Uint8Array;
  /** Those of the other authorities in the chains. */
  otherCrls: Uint8Array[];
}

function evidenceAttribute(signer: SignedSigner, subject: SealSubject): Uint8Array {
  const record = {
    ...evidenceToEmbed(evidenceOf(signer, subject.email), subject.clientEvidence),
    seal_variant: subject.variant === 'signer' ? undefined : subject.variant,
  };
  return octetsAttribute(OID.evidence, utf8(JSON.stringify(record)));
}

/** Signs a ByteRange digest, and has it timestamped and anchored. It stores nothing. */
@Injectable()
export class Sealer {
  constructor(
    private readonly authority: Authority,
    private readonly timestamps: TimestampAuthority,
    private readonly platformSeal: PlatformSeal,
    private readonly calendars: Calendars,
  ) {}

  async seal(signer: SignedSigner, subject: SealSubject): Promise<SealParts> {
    const { variant, byteRangeSha256 } = subject;
    const isPlatformSeal = variant !== 'signer';
    const digest = fromHex(byteRangeSha256);
    const credential = await this.credentialFor(signer, subject);

    // The evidence goes in twice, with the same bytes: signed, so that it cannot be edited, and
    // unsigned, where readers of the protocol look for it.
    const evidence = evidenceAttribute(signer, subject);
    const draft = await signCms({ detachedSha256: digest }, credential, [evidence]);
    const [timestamp, crl, { anchor, late }] = await Promise.all([
      this.timestamps.stamp(sha256(draft.signature)),
      this.authority.crl(),
      this.calendars.submit(newId('ots'), digest),
    ]);
    const unsigned = [evidence];
    if (timestamp) unsigned.push(cmsAttribute(OID.signatureTimestamp, timestamp.token));

    return {
      variant,
      byteRangeSha256,
      authority: this.authority,
      credential,
      organization: isPlatformSeal ? this.organization() : undefined,
      signedAttributes: draft.signedAttributes,
      timestamp,
      anchor,
      lateAnchor: late,
      ...this.encode(draft, unsigned, anchor),
      crl,
      otherCrls: [
        ...currentOf(this.authority.chainCrls),
        ...(isPlatformSeal ? currentOf(this.platformSeal.crls) : []),
        ...(timestamp?.crls ?? []),
      ],
    };
  }

  private credentialFor(signer: SignedSigner, subject: SealSubject): Promise<IssuedCredential> {
    if (subject.variant !== 'signer') return this.platformSeal.credential();
    const commonName = signer.signature.canonical_payload.signer_name;
    const uris = subject.turn && urisOfTurn(subject.turn);
    return this.authority.issue('document', { commonName, email: subject.email, uris });
  }

  private organization(): SealParts['organization'] {
    const { mode, subject } = this.platformSeal;
    return mode === 'none' ? undefined : { seal_cert_subject: subject, seal_signer_mode: mode };
  }

  /** The anchor's proof is left out where it does not fit: it can always be downloaded. */
  private encode(
    draft: CmsDraft,
    unsigned: Uint8Array[],
    anchor: Anchor,
  ): Pick<SealParts, 'cms' | 'isAnchorEmbedded'> {
    if (this.calendars.embedsProofs && anchor.proof_base64) {
      const proof = octetsAttribute(OID.openTimestamps, fromBase64(anchor.proof_base64));
      const anchored = draft.encode([...unsigned, proof]);
      if (anchored.length <= MAX_CMS_BYTES) return { cms: anchored, isAnchorEmbedded: true };
    }
    const cms = draft.encode(unsigned);
    if (cms.length > MAX_CMS_BYTES) {
      refuse('tsa_failed', "The timestamp authority's answer is too large for a PDF signature.");
    }
    return { cms, isAnchorEmbedded: false };
  }
}
