import { refuse } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { readFileSettings, type FileSettings } from '../../platform/files/file-settings.ts';
import type { FileStore } from '../../platform/files/file-store.ts';
import { Settings } from '../../platform/settings/settings.ts';

/** Whether this deployment carries files, where, and how large ones. */
@Injectable()
export class Carrying {
  readonly settings: FileSettings;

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
}
