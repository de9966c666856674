import {
  cmsAttribute,
  fromBase64,
  fromHex,
  octetsAttribute,
  OID,
  signCms,
  utf8,
} from '@freesign/crypto';
import {
  existing,
  maySeal,
  refuse,
  signerById,
  type SealVariant,
  type SignedSigner,
} from '@freesign/domain';
import { evidenceOf, evidenceToEmbed, type SealAnswer } from '@freesign/evidence';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Calendars } from '../anchoring/calendars.ts';
import { Envelopes } from '../envelopes/envelopes.ts';
import { newId, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import type { Call } from '../../platform/http/operation.ts';
import * as is from '../../platform/http/validation.ts';
import { Member, OPTIONAL } from '../../platform/http/validation.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Authority } from './authority.ts';
import { PlatformSeal } from './platform-seal.ts';
import { answerOf, recordOf, type SealParts } from './seal-answer.ts';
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
export interface SealSecret {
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
    private readonly platform: PlatformSeal,
    private readonly calendars: Calendars,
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
      const parts = await this.seal(signer, body, variant);
      const seal = recordOf(parts, this.authority);
      const { mode, subject } = this.platform;
      made = {
        ...answerOf(id, intent.now, seal, parts, this.authority),
        ...(variant !== 'signer' &&
          mode !== 'none' && { seal_cert_subject: subject, seal_signer_mode: mode }),
      };
      return {
        type: 'seal',
        ...intent,
        seal,
        encrypted: this.secrets.encrypt(id, {
          email: body.signer_email,
          answer: made,
        } satisfies SealSecret),
      };
    });
    if (events.length) return made!;
    const stored = signerById(existing(state), body.signer_id).seals.find(
      (seal) => seal.variant === variant,
    )!;
    return { ...this.secrets.decrypt<SealSecret>(id, stored.encrypted).answer, idempotent: true };
  }

  private async seal(
    signer: SignedSigner,
    body: SealBody,
    variant: SealVariant,
  ): Promise<SealParts> {
    const { signer_email: email, byterange_sha256 } = body;
    const digest = fromHex(byterange_sha256);
    const isOwn = variant === 'signer';
    const credential = await (isOwn
      ? this.authority.issue('document', {
          commonName: signer.signature.canonical_payload.signer_name,
          email,
        })
      : this.platform.credential());
    const record = {
      ...evidenceToEmbed(evidenceOf(signer, email), body.evidence_json),
      seal_variant: isOwn ? undefined : variant,
    };
    // Twice, with the same bytes: unsigned, where readers of the protocol look for it, and signed, so that it cannot be edited.
    const evidence = octetsAttribute(OID.evidence, utf8(JSON.stringify(record)));
    const draft = await signCms({ detachedSha256: digest }, credential, [evidence]);
    const [timestamp, crl, anchor] = await Promise.all([
      this.timestamps.stamp(draft.signature),
      this.authority.crl(),
      this.calendars.submit(newId('ots'), digest),
    ]);

    const unsigned = [
      evidence,
      ...(timestamp ? [cmsAttribute(OID.signatureTimestamp, timestamp.token)] : []),
    ];
    const proof = this.calendars.embedsProofs && anchor.proof_base64;
    const anchored = proof
      ? draft.encode([...unsigned, octetsAttribute(OID.openTimestamps, fromBase64(proof))])
      : undefined;
    const cms = anchored && anchored.length <= MAX_CMS_BYTES ? anchored : draft.encode(unsigned);
    if (cms.length > MAX_CMS_BYTES)
      refuse('tsa_failed', "The timestamp authority's answer is too large for a PDF signature.");
    const crls = [
      crl,
      ...this.authority.chainCrls,
      ...(isOwn ? [] : this.platform.crls),
      ...(timestamp?.crls ?? []),
    ];
    return {
      variant,
      byterange_sha256,
      anchor,
      credential,
      draft,
      timestamp,
      cms,
      crls,
      isAnchorEmbedded: cms === anchored,
    };
  }
}
