import { refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { newId } from '../../platform/events/ids.ts';
import { readFileSettings, type FileSettings } from '../../platform/files/file-settings.ts';
import type { FileStore } from '../../platform/files/file-store.ts';
import { PIECE_BYTES } from '../../platform/files/pieces.ts';
import { RecentCheck } from '../../platform/jobs/recent-check.ts';
import { Settings } from '../../platform/settings/settings.ts';

const TRUSTED_MILLISECONDS = 60_000;

/** Whether this deployment carries files, where, and how large ones. */
@Injectable()
export class Carrying {
  readonly settings: FileSettings;
  private readonly writing = new RecentCheck(() => this.tryToWrite(), TRUSTED_MILLISECONDS);

  constructor(settings: Settings) {
    this.settings = readFileSettings(settings);
  }

  /** Refuses with `files_off` where there is none. */
  get store(): FileStore {
    return (
      this.settings.store ??
      refuse('files_off', 'This server does not carry files. Pass the file on by hand instead.')
    );
  }

  /** Refuses where a signer's part could not be stored now. */
  async ensureWritable(): Promise<void> {
    await this.store.mustHaveRoom(PIECE_BYTES);
    await this.writing.ensure();
  }

  /** Only a write shows a bucket that is full or gone, or a disk that is mounted read-only. */
  private async tryToWrite(): Promise<void> {
    const part = { id: newId('upl'), size: 1 };
    await this.store.put(part.id, 0, new Uint8Array(part.size));
    // A store that takes pieces and cannot delete them keeps nobody from signing.
    await this.store.remove(part).catch(() => undefined);
  }
}
