import {
  consentAnswer,
  finalAnswer,
  signAnswer,
  type ConsentAnswer,
  type FinalAnswer,
  type SignAnswer,
} from '@freesign/evidence';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { EnvelopePath, NeedsSession } from '../envelopes/index.ts';
import { CARRIED_TURN_ERRORS } from '../requests/index.ts';
import { Finalize } from './finalize.command.ts';
import { Sign } from './sign.command.ts';
import { ConsentQuery, FinalizeBody, SignBody } from './signing.dto.ts';
import { GetConsent, GetFinalAnswer } from './signing.queries.ts';

/** The codes for a signed payload that differs from what the server expects. */
function mismatches(prefix: string, members: string[]): string[] {
  const wrongMembers = members.map((member) => `${prefix}_${member}_mismatch`);
  return [`${prefix}_unknown_fields`, `${prefix}_missing_fields`, ...wrongMembers];
}

@Controller('api')
export class SigningController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('consent')
  @Operation({
    summary: 'The consent text, and what this deployment offers',
    answer: consentAnswer,
  })
  consent(@Query() query: ConsentQuery): Promise<ConsentAnswer> {
    return this.queries.execute(new GetConsent(query.language, query.version));
  }

  @Post('envelopes/:envelope_id/sign')
  @Operation({
    summary:
      'Record the signed payload. A repeat of it gets 409, with the first answer in `signed`',
    answer: signAnswer,
    errors: [
      'identity_proof_required',
      'identity_proof_ambiguous',
      'otp_not_verified',
      'signer_email_mismatch',
      'signer_not_found',
      ...mismatches('payload', ['app', 'envelope', 'document', 'email', 'name', 'otp', 'consent']),
      'signer_already_signed',
      'webauthn_assertion_failed',
      'webauthn_credential_unknown',
      ...CARRIED_TURN_ERRORS,
      'envelope_expired',
      'already_finalized',
    ],
  })
  @NeedsSession('sign')
  sign(
    @Param() path: EnvelopePath,
    @Body() body: SignBody,
    @CurrentCaller() origin: Caller,
  ): Promise<SignAnswer> {
    const { title, size_bytes, page_count, field_types } = body.document ?? {};
    const command = new Sign({
      envelopeId: path.envelope_id,
      signer: { id: body.signer_id, name: body.signer_name, email: body.signer_email },
      consentAccepted: body.consent_accepted,
      payload: body.canonical_payload,
      publicKey: body.public_key_jwk,
      signature: body.signature_base64url,
      assertion: body.webauthn_assertion,
      document: { title, sizeBytes: size_bytes, pageCount: page_count, fieldTypes: field_types },
      origin,
    });
    return this.commands.execute(command);
  }

  @Post('envelopes/:envelope_id/finalize')
  @Operation({
    summary:
      "Record the finished file's hash and the audit chain's head, signed with the signer's key",
    answer: finalAnswer,
    errors: [
      ...mismatches('final_payload', ['app', 'envelope', 'document', 'final_hash', 'payload_hash']),
      'audit_chain_head_mismatch',
      'signer_not_signed',
      'envelope_not_sealed',
      ...CARRIED_TURN_ERRORS,
      'part_needed',
      'already_finalized',
    ],
  })
  @NeedsSession('finalize')
  finalize(
    @Param() path: EnvelopePath,
    @Body() body: FinalizeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<FinalAnswer> {
    const command = new Finalize({
      envelopeId: path.envelope_id,
      signerId: body.signer_id,
      finalPdfSha256: body.final_pdf_sha256,
      payload: body.final_payload,
      signature: body.final_signature_base64url,
      origin,
    });
    return this.commands.execute(command);
  }

  @Post('envelopes/:envelope_id/receipt-token')
  @Operation({
    summary: 'What finalize answered, again: the token that downloads the receipt',
    answer: finalAnswer,
    errors: ['envelope_not_finalized'],
  })
  @NeedsSession('receipt')
  receiptToken(@Param() path: EnvelopePath): Promise<FinalAnswer> {
    return this.queries.execute(new GetFinalAnswer(path.envelope_id));
  }
}
