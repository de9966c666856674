import { refuse } from '@freesign/domain';
import type { PieceAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { hashOfPiece, pieceNumbers, sizeOfPiece } from '../../platform/files/pieces.ts';
import { Carrying } from './carrying.ts';
import { refuseUnknownUpload } from './refusals.ts';
import { UploadIndex } from './upload-index.ts';

const AGE_BEGINNING = 'age-encryption.org/v1\n-> ';

export class StorePiece extends Command<PieceAnswer> {
  constructor(
    readonly uploadId: string,
    readonly number: number,
    readonly bytes: Buffer,
  ) {
    super();
  }
}

function mustFit(size: number, { number, bytes }: StorePiece): void {
  const expected = sizeOfPiece(size, number);
  if (expected <= 0) {
    refuse('invalid_piece', `This upload has the pieces 0 to ${pieceNumbers(size).length - 1}.`);
  }
  if (number === 0 && bytes.toString('latin1', 0, AGE_BEGINNING.length) !== AGE_BEGINNING) {
    refuse('not_encrypted', 'This server takes only age files. Encrypt the part, without armor.');
  }
  if (bytes.length !== expected) {
    refuse(
      'invalid_piece',
      `Piece ${number} must have ${expected} bytes, and ${bytes.length} arrived. Send it again.`,
    );
  }
}

@CommandHandler(StorePiece)
export class StorePieceHandler implements ICommandHandler<StorePiece> {
  constructor(
    private readonly carrying: Carrying,
    private readonly index: UploadIndex,
  ) {}

  async execute(piece: StorePiece): Promise<PieceAnswer> {
    const { uploadId, number, bytes } = piece;
    const { store } = this.carrying;
    const upload = (await this.index.find(uploadId)) ?? refuseUnknownUpload();
    mustFit(upload.size, piece);
    // So an upload's id, which others may learn once it is a part, cannot change that part.
    if (!(await this.index.announce(uploadId, number, hashOfPiece(bytes)))) {
      refuse(
        'piece_differs',
        `Other bytes were sent as piece ${number} before. Begin a new upload for a new encryption.`,
      );
    }
    await store.put(uploadId, number, bytes);
    if (!(await this.index.markStored(uploadId, number))) refuseUnknownUpload();
    return { received: number };
  }
}
