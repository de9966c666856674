import { refuse, type LogOrigin } from '@freesign/domain';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { existingKeyFile } from '../../platform/keys/key-file.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { LogReader } from '../transparency/index.ts';
import { alarmText, nameIn } from './alarm-text.ts';
import { Cosignatures } from './cosignatures.ts';
import { Origins } from './origins.ts';
import { WitnessSettings } from './witness-settings.ts';

/** Where the log stands with its witnesses. */
export interface WitnessStatus {
  /** Oldest first. None before the server's first start. */
  origins: LogOrigin[];
  size: number;
  witnesses: { name: string; cosigned?: { size: number; at: string } }[];
  alarms: string[];
}

/** What the operator's commands do about witnesses. Servers may be running, and follow at once. */
export class WitnessOperator {
  private constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly origins: Origins,
  ) {}

  static async open(settings: Settings, storage: Storage): Promise<WitnessOperator> {
    // Only keys that exist and match the events are used. Opening alone would make new ones.
    existingKeyFile(settings.dataDir);
    const { secrets } = await Keyring.open(settings, storage.store);
    return new WitnessOperator(settings, storage, new Origins(storage.store, secrets, settings));
  }

  async status(): Promise<WitnessStatus> {
    const { store, projector, database } = this.storage;
    const { origins, alarms } = await this.origins.state();
    const cosignatures = new Cosignatures(store, projector);
    const witnesses: WitnessStatus['witnesses'] = [];
    for (const { key } of new WitnessSettings(this.settings).witnesses) {
      const row = await cosignatures.newest(origins.at(-1)?.origin ?? '', key.vkey);
      witnesses.push({
        name: key.name,
        cosigned: row && { size: row.tree_size, at: row.cosigned_at },
      });
    }
    const { size } = await new LogReader(projector, database, store).tree();
    return { origins, size, witnesses, alarms: alarms.map(alarmText) };
  }

  /** The same entries go on under a new name and key, which no witness has seen. */
  newOrigin(): Promise<LogOrigin> {
    return this.origins.beginAnew();
  }

  /** Ends the alarm of the witness with this name or verifier key. */
  async dismiss(name: string): Promise<void> {
    const { alarms } = await this.origins.state();
    const named = alarms.filter(({ witness }) => witness === name || nameIn(witness) === name);
    if (named.length === 0) {
      refuse('alarm_not_found', 'No witness of that name has an alarm. See: freesign witnesses');
    }
    for (const { witness } of named) await this.origins.dismiss(witness);
  }
}
