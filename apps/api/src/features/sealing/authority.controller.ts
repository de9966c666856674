import { sha256Hex, toPem } from '@freesign/crypto';
import { Controller, Get, Header, Res, StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import { Operation } from '../../platform/http/operation.ts';
import { Authority } from './authority.ts';
import { trustFdf } from './trust-fdf.ts';

const FDF = 'application/vnd.fdf';
const PEM = 'application/x-pem-file';
const CRL = 'application/pkix-crl';

/** Publishes what a reader needs to trust the deployment's CA. */
@Controller()
export class AuthorityController {
  constructor(private readonly authority: Authority) {}

  @Get('freesign-trust.fdf')
  @Operation({
    summary:
      "The CA's certificate for Acrobat, with its SHA-256 in the header x-freesign-ca-sha256",
    answer: FDF,
  })
  @Header('cache-control', 'public, max-age=3600')
  trustFile(@Res({ passthrough: true }) response: Response): StreamableFile {
    const { der } = this.authority.certificate;
    response.setHeader('x-freesign-ca-sha256', sha256Hex(der));
    return new StreamableFile(trustFdf(der), {
      type: FDF,
      disposition: 'attachment; filename="freesign-trust.fdf"',
    });
  }

  @Get('.well-known/free-sign-signing-ca.pem')
  @Operation({ summary: "The CA's certificate, then any above it", answer: PEM })
  @Header('content-type', PEM)
  certificate(): string {
    return this.authority.chain.map(({ der }) => toPem('CERTIFICATE', der)).join('');
  }

  @Get('.well-known/free-sign-signing-ca.sha256.txt')
  @Operation({ summary: "The SHA-256 of the CA's certificate", answer: 'text/plain' })
  @Header('content-type', 'text/plain')
  fingerprint(): string {
    return `${sha256Hex(this.authority.certificate.der)}\n`;
  }

  @Get('.well-known/free-sign-signing-ca.crl')
  @Operation({
    summary: "The CA's current revocation list",
    answer: CRL,
    errors: ['ca_unavailable'],
  })
  async crl(): Promise<StreamableFile> {
    return new StreamableFile(await this.authority.crl(), { type: CRL });
  }
}
