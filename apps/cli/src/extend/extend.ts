import { existsSync, statSync } from 'node:fs';
import { extendPdf, fetchTrustFiles, refreshBundle, type Api } from '@freesign/client';
import { FreeSignError, hasCode, messageOf, utf8 } from '@freesign/crypto';
import { isPublicAddress } from '@freesign/domain';
import { fileSource, type ByteSource } from '@freesign/pdf';
import { readBundle, readTrustFile, type Bundle } from '@freesign/verifier';
import { connect } from '../connect.ts';
import { isSameFile, openInput, readEach } from '../files.ts';
import { freePath, OutputFile, stemOf } from '../output-file.ts';
import { print, progress, say } from '../terminal.ts';
import { readNamedTrust, trustOf, type CommandTrust } from '../verify-trust.ts';
import { issuerAsker } from './ask-issuer.ts';
import { bundleLines, renewalLines } from './extend-text.ts';

export interface ExtendFlags {
  server: string;
  out?: string;
  force?: boolean;
  /** False for --no-bundle. */
  bundle?: string | false;
  fetchRevocation?: boolean;
  allowPrivate?: boolean;
  trust?: string[];
  password?: string;
}

const BUNDLE = '.proof.json';
const CHUNK = 4 * 2 ** 20;

/** Writes a renewed copy of a signed PDF, and beside it the refreshed bundle. */
export async function extend(path: string, flags: ExtendFlags): Promise<void> {
  const { impatient: api } = connect(flags.server);
  const bundlePath = bundlePathOf(path, flags);
  const [bundle] = await readEach(bundlePath ? [bundlePath] : [], readBundle);
  if (bundlePath && flags.out && isSameFile(flags.out, bundlePath)) {
    throw new FreeSignError(
      'output_is_input',
      'The extended file cannot replace the proof bundle. Give --out another name.',
    );
  }
  const named = trustOf(await readEach(flags.trust, readNamedTrust));
  const { output, source } = await copyOf(path, flags);

  const askIssuer = issuerAsker(flags.allowPrivate ? undefined : isPublicAddress);
  const extended = await extendPdf(api, source, {
    ...(await withServerRoots(api, named)),
    bundle,
    password: flags.password,
    askIssuer: flags.fetchRevocation ? askIssuer : undefined,
    onProgress: progress('Reading'),
  }).catch((error: unknown) => {
    if (!hasCode(error, 'bundle_does_not_fit')) throw error;
    const wayOn = `Name another bundle than ${bundlePath} with --bundle, or add --no-bundle.`;
    throw new FreeSignError(error.code, `${error.message} ${wayOn}`);
  });
  const saved = await output.finish(extended.tail, source.size);
  await output.draft.close();
  print(`Extended: ${saved}`, ...renewalLines(extended, flags));

  if (bundle && bundlePath) await saveRefreshed(api, { bundle, path: bundlePath }, saved, flags);
  else if (flags.bundle !== false && extended.report.signatures.some((each) => each.envelope_id))
    say(`No proof bundle was refreshed: there is no ${stemOf(path)}${BUNDLE}. See --bundle.`);
}

function bundlePathOf(input: string, { bundle }: ExtendFlags): string | undefined {
  if (bundle === false) return undefined;
  const beside = stemOf(input) + BUNDLE;
  return bundle ?? (existsSync(beside) ? beside : undefined);
}

/** The copy is what gets verified and stamped, since someone may edit the input meanwhile. */
async function copyOf(
  path: string,
  { out, force }: ExtendFlags,
): Promise<{ output: OutputFile; source: ByteSource }> {
  const input = await openInput(path);
  try {
    const stem = stemOf(path).replace(/\.extended(-\d+)?$/, '');
    const target = out ?? freePath(`${stem}.extended`, '.pdf');
    const output = await OutputFile.create(path, { out: target, force }, 'extended');
    const original = await fileSource(input);
    const scratch = new Uint8Array(CHUNK);
    for (let at = 0; at < original.size; at += CHUNK)
      await output.write(await original.read(at, CHUNK, scratch), at);
    return { output, source: await fileSource(output.draft) };
  } finally {
    await input.close();
  }
}

/** The server's CAs count for saying how long the proof holds, as its timestamp rests on them. */
async function withServerRoots(api: Api, named: CommandTrust): Promise<CommandTrust> {
  const roots = (await fetchTrustFiles(api)).flatMap((file) => {
    try {
      return readTrustFile(file).roots;
    } catch {
      // The request for the timestamp will say that this is no FreeSign server.
      return [];
    }
  });
  return { ...named, roots: [...named.roots, ...roots] };
}

/** The old bundle is never written to, and fits the renewed file whatever happens here. */
async function saveRefreshed(
  api: Api,
  old: { bundle: Bundle; path: string },
  savedPdf: string,
  { force = false }: ExtendFlags,
): Promise<void> {
  const refreshed = await refreshBundle(api, old.bundle);
  const wanted = stemOf(savedPdf) + BUNDLE;
  const mayReplace = force && !isSameFile(wanted, old.path);
  const path = mayReplace ? wanted : freePath(stemOf(savedPdf), BUNDLE);
  try {
    const output = await OutputFile.at(path, mayReplace, (statSync(old.path).mode & 0o666) | 0o600);
    await output.finish(utf8(`${JSON.stringify(refreshed.bundle, null, 2)}\n`), 0);
    await output.draft.close();
  } catch (error) {
    throw new FreeSignError(
      'file_unwritable',
      `The new proof bundle was not saved. ${messageOf(error)} ${old.path} still fits the file.`,
    );
  }
  print(`Proof bundle: ${path}`, ...bundleLines(refreshed));
}
