import { writeFile } from 'node:fs/promises';
import { fetchBundle, type Api, type Ceremony } from '@freesign/client';
import { FreeSignError, messageOf } from '@freesign/crypto';
import type { FinalAnswer } from '@freesign/evidence';
import { freePath, stemOf, type OutputFile } from '../output-file.ts';
import { print, say } from '../terminal.ts';

/**
 * Finishes the ceremony, and saves what it made. A file that has its seal is saved even where the
 * last step fails.
 */
export async function finishAndSave(
  api: Api,
  ceremony: Ceremony,
  output: OutputFile,
  originalSize: number,
): Promise<FinalAnswer> {
  let failure: unknown;
  try {
    await ceremony.finish();
  } catch (error) {
    failure = error;
  }
  const { file, final } = ceremony.record;
  if (!file) throw failure;
  const saved = await output.finish(file.tail, originalSize);
  print(`Signed: ${saved}`);
  if (!final)
    throw new FreeSignError(
      'not_finalized',
      `The file is signed, but the server has not recorded its final hash. ${messageOf(failure)}`,
    );
  print(`Envelope: ${final.envelope_id}`, `Verify: ${final.verification_url}`);
  await saveBundle(api, final, saved);
  return final;
}

/** The signed file stands without its bundle, so a failure here is only told. */
export async function saveBundle(
  api: Api,
  { receipt_token, receipt_url }: FinalAnswer,
  signedPath: string,
): Promise<void> {
  const path = freePath(stemOf(signedPath), '.proof.json');
  try {
    await writeFile(path, await fetchBundle(api, receipt_token), { flag: 'wx' });
    print(`Proof bundle: ${path}`);
  } catch (error) {
    say(
      `The proof bundle was not saved. ${messageOf(error)}`,
      `Get it later from ${receipt_url.replace(/receipt$/, 'bundle')}`,
    );
  }
}
