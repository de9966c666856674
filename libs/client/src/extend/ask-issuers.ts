import {
  addressesOf,
  ocspRequest,
  readIssuerFile,
  readRevocationData,
  sha256Hex,
  type Certificate,
} from '@freesign/crypto';
import type { ValidationData } from '@freesign/pdf';
import { isIssuedBy, type ValidationLink } from '@freesign/verifier';

/** Gets an address, or posts an OCSP request to it. Undefined where there is no usable answer. */
export type AskIssuer = (url: string, ocspRequest?: Uint8Array) => Promise<Uint8Array | undefined>;

/** A file's maker chooses its certificates' addresses, and how many there are. */
const MAX_QUESTIONS = 100;
/** Half of what a verifier reads of one list in a /DSS, so that what is there stays readable. */
const MAX_BYTES = 16_000_000;

/** Asks the addresses in certificates. Only an answer that the issuer has signed is kept. */
export class IssuerQuestions {
  private readonly answers = new Map<string, Uint8Array | undefined>();
  private readonly kept = new Set<string>();
  private readonly refreshed = new Set<string>();
  private keptBytes = 0;

  constructor(private readonly askIssuer: AskIssuer) {}

  /** Adds to `data` what the links lack, and says whether there was anything. */
  async addAnswers(links: readonly ValidationLink[], data: ValidationData): Promise<boolean> {
    const keptBefore = this.kept.size;
    const newest = links.at(-1)?.field;
    for (const { field, certificate, issuer, isCovered } of links) {
      if (!issuer) {
        await this.addIssuer(certificate, data);
        continue;
      }
      // A list may drop a certificate that has expired, and would then seem to clear it.
      if (certificate.notAfter < new Date()) continue;
      // The newest timestamp must be shown to hold until the next, so its data has to be fresh.
      const id = sha256Hex(certificate.der);
      if (isCovered && (field !== newest || this.refreshed.has(id))) continue;
      this.refreshed.add(id);
      await this.addStatus(certificate, issuer, data);
    }
    return this.kept.size > keptBefore;
  }

  private async addIssuer(certificate: Certificate, data: ValidationData): Promise<void> {
    for (const url of addressesOf(certificate).issuers) {
      for (const candidate of readIssuerFile((await this.ask(url)) ?? new Uint8Array())) {
        if (!(await isIssuedBy(certificate, candidate))) continue;
        this.keep(candidate.der, data.certificates);
        return;
      }
    }
  }

  /** OCSP comes first, as it is smaller. If that was not enough, the next round goes on. */
  private async addStatus(
    certificate: Certificate,
    issuer: Certificate,
    data: ValidationData,
  ): Promise<void> {
    const { ocsp, crls } = addressesOf(certificate);
    const request = ocspRequest(certificate, issuer);
    for (const url of ocsp) {
      const der = await this.ask(url, request);
      const [source] = readRevocationData({ crls: [], ocspResponses: der ? [der] : [] });
      if (der && (await source?.(certificate, issuer)) && this.keep(der, data.ocspResponses))
        return;
    }
    for (const url of crls) {
      const der = await this.ask(url);
      const [source] = readRevocationData({ crls: der ? [der] : [], ocspResponses: [] });
      if (!der || !(await source?.(certificate, issuer))) continue;
      this.keep(der, data.crls);
      return;
    }
  }

  private async ask(url: string, request?: Uint8Array): Promise<Uint8Array | undefined> {
    const key = request ? `${url} ${sha256Hex(request)}` : url;
    if (!this.answers.has(key) && this.answers.size < MAX_QUESTIONS)
      this.answers.set(key, await this.askIssuer(url, request));
    return this.answers.get(key);
  }

  private keep(der: Uint8Array, list: Uint8Array[]): boolean {
    const id = sha256Hex(der);
    if (this.kept.has(id) || this.keptBytes + der.length > MAX_BYTES) return false;
    this.kept.add(id);
    this.keptBytes += der.length;
    list.push(der);
    return true;
  }
}
