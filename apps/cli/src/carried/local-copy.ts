import {
  decryptAbout,
  fetchRequest,
  identityOf,
  RequestFile,
  type Api,
  type PlainStore,
  type RequestLink,
} from '@freesign/client';
import type { LinkAnswer } from '@freesign/evidence';
import { fileSource, type ByteSource } from '@freesign/pdf';
import { freePath, OutputFile, stemOf } from '../output-file.ts';
import { packagedFonts } from '../package-files.ts';

/** A request's file on this device. It is decrypted into the draft of the command's output. */
export interface LocalCopy {
  request: LinkAnswer;
  file: RequestFile;
  output: OutputFile;
}

/** `suffix` goes before `.pdf` in the default name, which is the sender's for the file. */
export async function openLocalCopy(
  api: Api,
  link: RequestLink,
  { out, force = false }: { out?: string; force?: boolean },
  suffix = '',
): Promise<LocalCopy> {
  const identity = identityOf(link);
  const request = await fetchRequest(api, link.token);
  const about = request.about ? await decryptAbout(request.about, identity) : undefined;
  const path = out ?? freePath(stemOf(about?.name ?? 'document') + suffix, '.pdf');
  const output = await OutputFile.at(path, force, 0o600);
  const file = new RequestFile(identity, new DraftStore(output), packagedFonts);
  return { request, file, output };
}

class DraftStore implements PlainStore {
  private size = 0;

  constructor(private readonly output: OutputFile) {}

  async append(bytes: Uint8Array): Promise<void> {
    await this.output.write(bytes, this.size);
    this.size += bytes.length;
  }

  async truncate(size: number): Promise<void> {
    await this.output.draft.truncate(size);
    this.size = size;
  }

  source(): Promise<ByteSource> {
    return fileSource(this.output.draft);
  }
}
