import { messageOf, readWitness, type NoteKey } from '@freesign/crypto';
import { Injectable } from '@nestjs/common';
import { unambiguousUrl, wrongSetting } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';

/** A note holds at most 100 signatures. */
const MAX_WITNESSES = 32;

/** Someone who is asked to cosign the log's checkpoints. */
export interface Witness {
  key: NoteKey;
  /** Its `add-checkpoint` address. It may hold a password, so it is never shown. */
  url: string;
}

/** Who the witnesses are, and how often each may be asked. */
@Injectable()
export class WitnessSettings {
  readonly witnesses: Witness[];
  readonly intervalSeconds: number;

  constructor({ read }: Settings) {
    this.witnesses = read.list('WITNESSES').map(witnessOf);
    this.intervalSeconds = read.integer('WITNESS_INTERVAL_SECONDS', 2, 1, 24 * 3600);
    if (this.witnesses.length > MAX_WITNESSES) {
      throw wrongSetting('WITNESSES', `may list at most ${MAX_WITNESSES} witnesses.`);
    }
    if (new Set(this.keys).size < this.keys.length) {
      throw wrongSetting('WITNESSES', 'lists one key twice.');
    }
  }

  /** The witnesses' verifier keys. */
  get keys(): string[] {
    return this.witnesses.map(({ key }) => key.vkey);
  }

  /**
   * Time is cut into rounds. In each, every process shows every witness the log as it was when the
   * round began, so that their cosignatures meet on one checkpoint.
   */
  roundStart(time: number): number {
    return time - (time % (this.intervalSeconds * 1000));
  }
}

function witnessOf(text: string, index: number): Witness {
  try {
    const { key, url } = readWitness(text);
    return { key, url: addCheckpointUrl(url && unambiguousUrl('Its URL', url)) };
  } catch (error) {
    throw wrongSetting(
      'WITNESSES',
      'must list witnesses as VKEY@URL, with commas between them. ' +
        `Its item ${index + 1} is not one. ${messageOf(error)}`,
    );
  }
}

/** Some witnesses publish the prefix, and some the whole address. */
function addCheckpointUrl(text = ''): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new Error('The key needs an @ after it, and a URL that starts with https:// or http://.');
  }
  url.pathname = `${url.pathname.replace(/(\/add-checkpoint)?\/*$/, '')}/add-checkpoint`;
  return url.href;
}
