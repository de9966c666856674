import { Readable } from 'node:stream';
import { FreeSignError } from '@freesign/crypto';
import { Injectable, StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import {
  hashOfPiece,
  pieceNumbers,
  sizeOfPiece,
  type StoredPart,
} from '../../platform/files/pieces.ts';
import { Log } from '../../platform/observability/log.ts';
import { Carrying } from './carrying.ts';
import { UploadIndex } from './upload-index.ts';

const WAY_ON = "Ask the server's operator to restore it, or the sender for their copy.";

type ReadPiece = (number: number) => Promise<Buffer>;

/** Reads the next piece while one is being sent, and never more. */
async function* inOrder(size: number, first: Buffer, read: ReadPiece): AsyncGenerator<Buffer> {
  let piece = first;
  for (const number of pieceNumbers(size).slice(1)) {
    const next = read(number);
    // The download may be given up before anyone waits for this.
    next.catch(() => undefined);
    yield piece;
    piece = await next;
  }
  yield piece;
}

/** Streams a part, and never a piece that differs from what was uploaded. */
@Injectable()
export class PartReader {
  constructor(
    private readonly carrying: Carrying,
    private readonly index: UploadIndex,
    private readonly log: Log,
  ) {}

  /** Works without the index too, so that the events and the store are enough to get a file out. */
  async open(part: StoredPart): Promise<StreamableFile> {
    const pieces = await this.index.storedPieces(part.id);
    const hashes = new Map(pieces.map(({ number, sha256 }) => [number, sha256]));
    const read: ReadPiece = (number) => this.read(part, number, hashes.get(number));

    // A fault in the middle can only break the download off. The next try is told the cause.
    const suspect = (await this.index.find(part.id))?.suspect_piece;
    if (typeof suspect === 'number') {
      await read(suspect);
      await this.index.suspect(part.id, null);
    }
    const stream = Readable.from(inOrder(part.size, await read(0), read), { objectMode: false });
    return new StreamableFile(stream, { type: 'application/octet-stream', length: part.size })
      .setErrorLogger(() => undefined)
      .setErrorHandler((error, response) => {
        this.log.warn('A download broke off.', error.cause ?? error);
        (response as unknown as Response).destroy();
      });
  }

  private async read({ id, size }: StoredPart, number: number, sha256?: string): Promise<Buffer> {
    const bytes = await this.carrying.store.get(id, number);
    const hasItsSize = bytes?.length === sizeOfPiece(size, number);
    if (hasItsSize && (!sha256 || hashOfPiece(bytes) === sha256)) return bytes;
    await this.index.suspect(id, number);
    const fault = bytes ? 'damaged' : 'missing';
    throw new FreeSignError(
      `part_${fault}`,
      `A part of this file is ${fault} on the server. ${WAY_ON}`,
      { cause: `Piece ${number} of ${id} is ${fault} in the store.` },
    );
  }
}
