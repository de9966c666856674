import { sha256Hex, toPem } from '@freesign/crypto';
import { sealAnswer, type SealAnswer } from '@freesign/evidence';
import { Controller, Header, Res, StreamableFile } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { Response } from 'express';
import { ENVELOPE_ID } from '../envelopes/envelopes.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { Authority, CRL_PATH } from './authority.ts';
import { Seal, SealBody } from './seal.ts';
import { trustFdf } from './trust-fdf.ts';

const FDF = 'application/vnd.fdf';

const SEALING = {
  parameters: ENVELOPE_ID,
  body: SealBody,
  answer: sealAnswer,
  errors: [
    ...[
      'signer_email_mismatch',
      'signer_not_signed',
      'already_sealed_with_different_byterange',
      'already_finalized',
    ],
    ...['envelope_expired', 'tsa_failed', 'ca_unavailable'],
  ],
};

@Controller()
export class SealingController {
  constructor(
    private readonly commands: CommandBus,
    private readonly authority: Authority,
  ) {}

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/seal',
    summary:
      "Sign a ByteRange digest under a fresh certificate in the signer's name. A repeat gets the same CMS",
    session: 'seal',
    ...SEALING,
  })
  seal(@Called() call: Call<SealBody>): Promise<SealAnswer> {
    return this.commands.execute(new Seal(call, 'signer'));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/platform-seal',
    summary: "The same for a second variant of the file, under the organization's certificate",
    session: 'platform-seal',
    ...SEALING,
    errors: [...SEALING.errors, 'variant_disabled'],
  })
  platformSeal(@Called() call: Call<SealBody>): Promise<SealAnswer> {
    return this.commands.execute(new Seal(call, 'freesign_verified_seal'));
  }

  @Operation({
    route: 'GET /freesign-trust.fdf',
    summary:
      "The CA's certificate for Acrobat, with its SHA-256 in the header x-freesign-ca-sha256",
    answer: FDF,
  })
  @Header('cache-control', 'public, max-age=3600')
  trustFile(@Res({ passthrough: true }) response: Response): StreamableFile {
    const [{ der }] = this.authority.chain;
    response.setHeader('x-freesign-ca-sha256', sha256Hex(der));
    return new StreamableFile(trustFdf(der), {
      type: FDF,
      disposition: 'attachment; filename="freesign-trust.fdf"',
    });
  }

  @Operation({
    route: 'GET /.well-known/free-sign-signing-ca.pem',
    summary: "The CA's certificate, then any above it",
    answer: 'application/x-pem-file',
  })
  @Header('content-type', 'application/x-pem-file')
  certificate(): string {
    return this.authority.chain.map(({ der }) => toPem('CERTIFICATE', der)).join('');
  }

  @Operation({
    route: 'GET /.well-known/free-sign-signing-ca.sha256.txt',
    summary: "The SHA-256 of the CA's certificate",
    answer: 'text/plain',
  })
  @Header('content-type', 'text/plain')
  fingerprint(): string {
    return `${sha256Hex(this.authority.chain[0].der)}\n`;
  }

  @Operation({
    route: `GET ${CRL_PATH}`,
    summary: "The CA's current revocation list",
    answer: 'application/pkix-crl',
    errors: ['ca_unavailable'],
  })
  async crl(): Promise<StreamableFile> {
    return new StreamableFile(await this.authority.crl(), { type: 'application/pkix-crl' });
  }
}
