import { Injectable } from '@nestjs/common';
import { Counter, Gauge } from 'prom-client';
import { Metrics } from '../../platform/observability/metrics.ts';
import { LogReader } from '../transparency/index.ts';
import { Cosignatures } from './cosignatures.ts';
import { Origins } from './origins.ts';
import { WitnessSettings, type Witness } from './witness-settings.ts';

/** Keeps apart two keys of one name, as while a witness changes its key. */
const labelsOf = ({ key }: Witness): Record<string, string> => ({
  witness: key.name,
  key_id: key.id,
});
const LABEL_NAMES = ['witness', 'key_id'];

/** How the witnesses are doing. The gauges come from the events, so every process has the same. */
@Injectable()
export class WitnessMetrics {
  private readonly failures: Counter;

  constructor(
    metrics: Metrics,
    { witnesses }: WitnessSettings,
    private readonly log: LogReader,
    private readonly origins: Origins,
    private readonly cosignatures: Cosignatures,
  ) {
    const shared = { labelNames: LABEL_NAMES, registers: [metrics.registry] };
    this.failures = new Counter({
      name: 'freesign_witness_failures_total',
      help: 'Checkpoints that a witness did not cosign: it was away, too slow, wrong, or refused.',
      ...shared,
    });
    for (const witness of witnesses) this.failures.inc(labelsOf(witness), 0);
    const lag: Gauge = new Gauge({
      name: 'freesign_witness_lag_entries',
      help: 'Log entries that a witness has not cosigned.',
      ...shared,
      collect: async () => {
        for (const each of witnesses) {
          lag.set(labelsOf(each), await this.lagOf(each).catch(() => NaN));
        }
      },
    });
    metrics.gauge(
      'witness_fork_alarms',
      'Witnesses that have refused the log as a fork, until the operator deals with it.',
      async () => (await origins.state()).alarms.length,
    );
  }

  countFailure(witness: Witness): void {
    this.failures.inc(labelsOf(witness));
  }

  private async lagOf({ key }: Witness): Promise<number> {
    const signer = await this.origins.signer();
    const cosigned = await this.cosignatures.newest(signer.key.name, key.vkey);
    return (await this.log.tree()).size - (cosigned?.tree_size ?? 0);
  }
}
