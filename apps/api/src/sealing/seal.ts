import {
  cmsAttribute,
  fromHex,
  octetsAttribute,
  OID,
  sha256,
  sha256Hex,
  signCms,
  toBase64,
  toHex,
  utf8,
} from '@freesign/crypto';
import {
  existing,
  maySeal,
  refuse,
  signerById,
  type Anchor,
  type Envelope,
  type Seal as SealRecord,
  type SealVariant,
  type SignedSigner,
} from '@freesign/domain';
import { evidenceOf, evidenceToEmbed, type SealAnswer } from '@freesign/evidence';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Envelopes } from '../envelopes/envelopes.ts';
import { proofPath } from '../envelopes/presenters.ts';
import { newId, now } from '../events/ids.ts';
import { ApiCommand } from '../http/api-command.ts';
import type { Call } from '../http/operation.ts';
import * as is from '../http/validation.ts';
import { Member, OPTIONAL } from '../http/validation.ts';
import { Secrets } from '../keys/secrets.ts';
import { Authority } from './authority.ts';
import { TimestampAuthority } from './timestamps.ts';

/** PDF/A allows a string 32,767 bytes. Clients reserve this much. */
const MAX_CMS_BYTES = 32_766;

export class SealBody {
  @Member(is.text(100)) signer_id!: string;
  @Member(is.email) signer_email!: string;
  @Member(is.sha256) byterange_sha256!: string;
  @Member(is.anything, OPTIONAL) evidence_json?: unknown;
}

/** The encrypted part of `envelope.sealed`: the whole answer, so that a retry yields the very same file. */
export interface SealedSecret {
  email: string;
  answer: SealAnswer;
}

export class Seal extends ApiCommand<SealBody, SealAnswer> {
  constructor(
    call: Call<SealBody>,
    readonly variant: SealVariant,
  ) {
    super(call);
  }
}

@CommandHandler(Seal)
export class SealHandler implements ICommandHandler<Seal> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly authority: Authority,
    private readonly timestamps: TimestampAuthority,
  ) {}

  /** Of racing retries only one append succeeds. The others find its event, and answer with its CMS. */
  async execute({ call: { parameters, body, caller }, variant }: Seal): Promise<SealAnswer> {
    const id = parameters.envelope_id;
    const emailHmac = this.secrets.emailHmac(id, body.signer_email);
    let made: SealAnswer | undefined;
    const { state, events } = await this.envelopes.execute(id, caller, async (loaded) => {
      const intent = {
        now: now(),
        signerId: body.signer_id,
        emailHmac,
        variant,
        byteRangeSha256: body.byterange_sha256,
      };
      const { signer, isRepeat } = maySeal(existing(loaded), intent);
      if (isRepeat) return undefined;
      const { seal, answer } = await this.seal(existing(loaded), signer, body, variant, intent.now);
      made = answer;
      return {
        type: 'seal',
        ...intent,
        seal,
        sealed: this.secrets.encrypt(id, { email: body.signer_email, answer } satisfies SealedSecret),
      };
    });
    if (events.length) return made!;
    const stored = signerById(existing(state), body.signer_id).seals.find((seal) => seal.variant === variant)!;
    return { ...this.secrets.decrypt<SealedSecret>(id, stored.sealed).answer, idempotent: true };
  }

  private async seal(
    envelope: Envelope,
    signer: SignedSigner,
    body: SealBody,
    variant: SealVariant,
    at: string,
  ): Promise<{ seal: Omit<SealRecord, 'variant' | 'byterange_sha256'>; answer: SealAnswer }> {
    const digest = fromHex(body.byterange_sha256);
    const credential = await this.authority.issue('document', {
      commonName: signer.signature.canonical_payload.signer_name,
      email: body.signer_email,
    });
    // Twice, with the same bytes: unsigned, where readers of the protocol look for it, and signed, so that it cannot be edited.
    const evidence = octetsAttribute(
      OID.evidence,
      utf8(JSON.stringify(evidenceToEmbed(evidenceOf(signer, body.signer_email), body.evidence_json))),
    );
    const draft = await signCms({ detachedSha256: digest }, credential, [evidence]);
    const [timestamp, crl] = await Promise.all([this.timestamps.stamp(sha256(draft.signature)), this.authority.crl()]);
    const anchor: Anchor = {
      id: newId('ots'),
      status: 'deferred',
      calendar_urls: [],
      pending_submitted_at: null,
      proof_base64: null,
    };

    const cms = draft.encode([evidence, ...(timestamp ? [cmsAttribute(OID.signatureTimestamp, timestamp.token)] : [])]);
    if (cms.length > MAX_CMS_BYTES)
      refuse('tsa_failed', "The timestamp authority's answer is too large for a PDF signature.");

    const seal = {
      cms_sha256: sha256Hex(cms),
      cert_sha256: sha256Hex(credential.certificate.der),
      signer_cert_serial_hex: toHex(credential.certificate.serial),
      signer_cert_not_after: credential.notAfter.toISOString(),
      seal_ca_mode: this.authority.mode,
      seal_profile: timestamp ? ('PAdES-B-T' as const) : ('PAdES-B-B' as const),
      anchor,
    };
    const [ca, ...above] = credential.chain.map(toBase64);
    const answer: SealAnswer = {
      envelope_id: envelope.id,
      variant,
      cms_base64: toBase64(cms),
      seal_cms_sha256: seal.cms_sha256,
      seal_cert_sha256: seal.cert_sha256,
      seal_signed_attrs_sha256: sha256Hex(draft.signedAttributes),
      seal_byterange_sha256: body.byterange_sha256,
      seal_signed_at: at,
      signer_cert_base64: toBase64(credential.certificate.der),
      signer_cert_serial_hex: seal.signer_cert_serial_hex,
      signer_cert_not_after: seal.signer_cert_not_after,
      seal_ca_mode: seal.seal_ca_mode,
      seal_tst_sha256: timestamp ? sha256Hex(timestamp.token) : null,
      seal_tst_base64: timestamp ? toBase64(timestamp.token) : null,
      seal_tst_signed_at: timestamp ? now() : null,
      seal_profile: seal.seal_profile,
      dss: {
        ca_cert_base64: ca!,
        crl_base64: toBase64(crl),
        chain_base64: [...above, ...(timestamp?.certificates ?? []).map(toBase64)],
      },
      idempotent: false,
      ots_anchor: {
        id: anchor.id,
        anchored_hash: body.byterange_sha256,
        status: 'deferred',
        embedded_in_cms: false,
        calendar_urls: anchor.calendar_urls,
        pending_submitted_at: anchor.pending_submitted_at,
        proof_download: proofPath(envelope.id, anchor.id),
      },
    };
    return { seal, answer };
  }
}
