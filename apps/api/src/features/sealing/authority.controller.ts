import { sha256Hex, toPem } from '@freesign/crypto';
import { Controller, Get, Header, Query, Res, StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import { Operation } from '../../platform/http/operation.ts';
import { Authority } from './authority.ts';
import { certificatesOf, PublishedAuthorities } from './published-authorities.ts';
import { CrlQuery } from './sealing.dto.ts';
import { trustFdf } from './trust-fdf.ts';

const FDF = 'application/vnd.fdf';
const PEM = 'application/x-pem-file';
const CRL = 'application/pkix-crl';

/** Publishes what a reader needs to trust the deployment's CAs, of today and of the past. */
@Controller()
export class AuthorityController {
  constructor(
    private readonly authority: Authority,
    private readonly published: PublishedAuthorities,
  ) {}

  @Get('freesign-trust.fdf')
  @Operation({
    summary:
      "Every CA's certificate for Acrobat, with the SHA-256 of today's in x-freesign-ca-sha256",
    answer: FDF,
  })
  @Header('cache-control', 'public, max-age=3600')
  async trustFile(@Res({ passthrough: true }) response: Response): Promise<StreamableFile> {
    const chains = await this.published.chains();
    const { der } = this.authority.certificate;
    response.setHeader('x-freesign-ca-sha256', sha256Hex(der));
    return new StreamableFile(trustFdf(chains.map(([own]) => own.der)), {
      type: FDF,
      disposition: 'attachment; filename="freesign-trust.fdf"',
    });
  }

  @Get('.well-known/free-sign-signing-ca.pem')
  @Operation({
    summary: "The CA's certificate, then any above it, then the same for each earlier CA",
    answer: PEM,
  })
  @Header('content-type', PEM)
  async certificate(): Promise<string> {
    const certificates = certificatesOf(await this.published.chains());
    return certificates.map(({ der }) => toPem('CERTIFICATE', der)).join('');
  }

  @Get('.well-known/free-sign-signing-ca.sha256.txt')
  @Operation({ summary: "The SHA-256 of the CA's certificate", answer: 'text/plain' })
  @Header('content-type', 'text/plain')
  fingerprint(): string {
    return `${sha256Hex(this.authority.certificate.der)}\n`;
  }

  @Get('.well-known/free-sign-signing-ca.crl')
  @Operation({
    summary: "The CA's current revocation list. For an earlier CA, give its SHA-256 as ca",
    answer: CRL,
    errors: ['ca_unavailable', 'ca_not_found', 'crl_not_found'],
  })
  async crl(@Query() { ca }: CrlQuery): Promise<StreamableFile> {
    const list = ca ? this.published.crl(ca) : this.authority.crl();
    return new StreamableFile(await list, { type: CRL });
  }
}
