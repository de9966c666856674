import { existsSync, rmSync, statSync } from 'node:fs';
import { open, rename, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FreeSignError, randomBytes, toHex } from '@freesign/crypto';
import { fileError, isSameFile } from './files.ts';

/** `contract.signed.pdf`, or where that is taken `contract.signed-2.pdf`, and so on. */
export function freePath(stem: string, extension: string): string {
  let path = stem + extension;
  for (let n = 2; existsSync(path); n++) path = `${stem}-${n}${extension}`;
  return path;
}

/** The path without its `.pdf`. */
export const stemOf = (path: string): string => path.replace(/\.pdf$/i, '');

/** The signed file. It grows under a hidden name, and gets its own only when it is whole. */
export class OutputFile {
  private readonly discard = (): void => rmSync(this.draftPath, { force: true });

  private constructor(
    readonly draft: FileHandle,
    private readonly draftPath: string,
    private readonly path: string,
    private readonly mayReplace: boolean,
  ) {
    process.on('exit', this.discard);
  }

  static async create(
    input: string,
    { out, force = false }: { out?: string; force?: boolean },
    kind: 'signed' | 'extended' = 'signed',
  ): Promise<OutputFile> {
    const path = out ?? freePath(`${stemOf(input)}.${kind}`, '.pdf');
    if (isSameFile(path, input)) {
      throw new FreeSignError(
        'output_is_input',
        `The ${kind} file cannot replace the original. Give --out another name.`,
      );
    }
    // A private document stays private in its signed copy.
    return OutputFile.at(path, force, (statSync(input).mode & 0o666) | 0o600);
  }

  static async at(path: string, force: boolean, mode: number): Promise<OutputFile> {
    const present = existsSync(path) ? statSync(path) : undefined;
    if (present && !present.isFile()) throw fileError('written', path, 'it is not a regular file');
    if (present?.size && !force)
      throw new FreeSignError(
        'output_exists',
        `${path} exists. Give --out another name, or add --force to replace it.`,
      );
    const draftPath = join(dirname(path), `.freesign-${toHex(randomBytes(6))}.part`);
    const draft = await open(draftPath, 'wx+', mode).catch((cause: unknown) =>
      Promise.reject(fileError('written', path, cause)),
    );
    return new OutputFile(draft, draftPath, path, present !== undefined);
  }

  async write(bytes: Uint8Array, position: number): Promise<void> {
    try {
      let done = 0;
      while (done < bytes.length) {
        const left = bytes.length - done;
        const { bytesWritten } = await this.draft.write(bytes, done, left, position + done);
        done += bytesWritten;
      }
    } catch (cause) {
      throw fileError('written', this.path, cause);
    }
  }

  /**
   * Returns the file's name: another than was asked for, if that one was taken while the signer
   * read their mail.
   */
  async finish(tail: Uint8Array, originalSize: number): Promise<string> {
    await this.write(tail, originalSize);
    const path =
      this.mayReplace || !existsSync(this.path) ? this.path : freePath(stemOf(this.path), '.pdf');
    process.off('exit', this.discard);
    await rename(this.draftPath, path).catch((cause: unknown) => {
      throw new FreeSignError(
        'file_unwritable',
        `${fileError('written', path, cause).message} The signed file is ${this.draftPath}.`,
      );
    });
    return path;
  }
}
