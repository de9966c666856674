import { concat, createHashState, fromBase64, toHex } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { timestampAnswer, validationDataAnswer } from '@freesign/evidence';
import {
  embedCms,
  followedBy,
  hashRange,
  mustTakeTimestamp,
  PdfFile,
  prepareDocumentTimestamp,
  type ByteSource,
} from '@freesign/pdf';
import { verifyPdf, type PdfReport, type VerifyOptions } from '@freesign/verifier';
import { ApiError } from '../api-error.ts';
import type { Api } from '../api.ts';
import { fetchAs } from '../online-checks.ts';
import type { AskIssuer } from './ask-issuers.ts';
import { gatherValidationData, type MissingData } from './gather-data.ts';

/** What the user trusts, the PDF's password, and a bundle that the file must fit. */
export interface ExtendOptions extends VerifyOptions {
  /** Lets the addresses in the file's own certificates be asked for what is missing. */
  askIssuer?: AskIssuer;
}

/** A renewed file is the original followed by `tail`. */
export interface ExtendedPdf {
  tail: Uint8Array;
  /** The verdict on the renewed file, which is `valid`. Its last signature is the new timestamp. */
  report: PdfReport;
  /** What keeps signatures below the archive level, LTA. */
  missing: MissingData[];
}

/**
 * Renews a signed PDF's proof: appends the validation data that can be had, and then a document
 * timestamp over everything. The server gets one hash. A file that is not valid is refused.
 *
 * @example
 * const { tail } = await extendPdf(new Api(server), blobSource(file));
 * const renewed = new Blob([file, tail]);
 */
export async function extendPdf(
  api: Api,
  source: ByteSource,
  options: ExtendOptions = {},
): Promise<ExtendedPdf> {
  const before = await verifyPdf(source, options);
  mustBeValid(before);
  const file = await PdfFile.open(source, options.password);
  mustTakeTimestamp(file);

  const offered = await fetchAs(api, '/api/timestamps/validation-data', validationDataAnswer).catch(
    explainOlderServer,
  );
  const { revision, missing } = await gatherValidationData(file, offered, options);
  const stamp = await timestampRevision(api, followedBy(source, revision), options);
  const tail = concat([revision, stamp]);

  const report = await verifyPdf(followedBy(source, tail), options);
  const added = report.signatures[before.signatures.length];
  if (report.verdict !== 'valid' || added?.kind !== 'timestamp' || !added.covers_whole_file) {
    refuse(
      'renewal_not_valid',
      'With the new timestamp and validation data the file would not be valid, so it was not ' +
        `renewed. ${report.headline}`,
      { findings: report.headline_findings },
    );
  }
  return { tail, report, missing };
}

function mustBeValid({ verdict, headline, headline_findings: findings = [] }: PdfReport): void {
  const [first] = findings;
  if (verdict === 'valid') return;
  if (verdict === 'unsigned')
    refuse('pdf_not_signed', 'This PDF has no signature, so there is no proof to renew.');
  if (first?.code === 'pdf_contradicts_bundle')
    refuse('bundle_does_not_fit', headline, { findings });
  refuse('pdf_not_valid', `Only a valid file can be renewed. ${headline}`, { findings });
}

function explainOlderServer(error: unknown): never {
  if (!(error instanceof ApiError) || error.code !== 'not_found') throw error;
  refuse(
    'timestamps_off',
    'This server is too old to renew files. Use another, or ask its operator to upgrade.',
  );
}

async function timestampRevision(
  api: Api,
  source: ByteSource,
  { password, signal, onProgress }: ExtendOptions,
): Promise<Uint8Array> {
  const prepared = await prepareDocumentTimestamp(await PdfFile.open(source, password));
  const hash = await createHashState('sha256');
  await hashRange(hash, source, [0, source.size], { signal, onProgress });
  hash.update(prepared.bytes.subarray(0, prepared.gap[0]));
  hash.update(prepared.bytes.subarray(prepared.gap[1]));

  const body = { sha256: toHex(hash.digest()) };
  const { data } = timestampAnswer.safeParse(await api.call('POST', '/api/timestamps', { body }));
  if (!data) refuse('unexpected_answer', "The server's answer holds no timestamp.");
  return embedCms(prepared, fromBase64(data.token_base64));
}
