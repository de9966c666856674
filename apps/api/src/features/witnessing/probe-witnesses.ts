// A witness is shown only the empty tree. That is the beginning of every log, so it can fork none,
// whatever state this copy of the database is in. A witness that knows more answers with its size.
import { noteSigner } from '@freesign/crypto';
import type { CheckpointsState } from '@freesign/domain';
import { signCheckpoint } from '@freesign/evidence';
import { innermostCause } from '../../platform/checkup/cause.ts';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import { askOutside } from '../../platform/http/outside.ts';
import type { Secrets } from '../../platform/keys/secrets.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { EMPTY_TREE } from '../transparency/index.ts';
import { addCheckpoint } from './add-checkpoint.ts';
import { alarmText } from './alarm-text.ts';
import { WitnessSettings, type Witness } from './witness-settings.ts';

const { ok, warn, fail } = findingsOf('Witness', 'WITNESSES');
const TIMEOUT_MILLISECONDS = 10_000;
const WAYS_ON = 'Run "freesign witnesses" for the ways on.';
const UNREACHABLE = 'Check its key and URL, and that this machine can reach it.';

/** What the database knows of the log. */
export interface WitnessedLog extends CheckpointsState {
  secrets: Secrets;
  /** The verifier keys by which a cosignature is stored, under the origin in use. */
  cosigners: string[];
  /** Reads the log anew, since a running server makes it grow. */
  isShorterThan(size: number): Promise<boolean>;
}

/** With no key to sign with, all that can be learnt is whether it is there. */
async function reach({ key, url }: Witness): Promise<ServiceFinding> {
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const { status } = await askOutside(url, { body: 'old 0\n\n', signal, maxBytes: 65_536 });
  if (status >= 500) throw new Error(`It answered with HTTP ${status}.`);
  return warn(
    `${key.name} answers. Without the log's key, it cannot be asked whether it knows the log.`,
    "Once the server has started, give the witness's operator the key at /checkpoint.vkey.",
  );
}

async function ask(witness: Witness, log: WitnessedLog, origin: string): Promise<ServiceFinding> {
  const { name, vkey } = witness.key;
  const note = signCheckpoint(EMPTY_TREE, noteSigner(origin, log.secrets.noteSeed(origin)));
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const answer = await addCheckpoint(witness, { oldSize: 0, proof: [], note }, signal);
  if (answer.type === 'cosigned') return ok(`${name} knows the log, and cosigns with its key.`);
  if (answer.type === 'inconsistent') throw new Error('It refused the empty tree (HTTP 422).');
  if (await log.isShorterThan(answer.size)) {
    return fail(
      `${name} has cosigned the log at size ${answer.size}, and the log here is shorter. ` +
        'This database may be an old backup.',
      `Restore a newer copy of the events if there is one. ${WAYS_ON}`,
    );
  }
  const knows = `${name} knows the log at size ${answer.size}`;
  if (log.cosigners.includes(vkey)) return ok(`${knows}.`);
  return warn(
    `${knows}, but no cosignature by the key in WITNESSES is stored.`,
    "Compare that key with the one that the witness publishes, and see the server's log.",
  );
}

async function tryWitness(witness: Witness, log?: WitnessedLog): Promise<ServiceFinding> {
  const origin = log?.origins.at(-1)?.origin;
  try {
    return await (log && origin ? ask(witness, log, origin) : reach(witness));
  } catch (error) {
    // A refusal comes with its own hint, after the status.
    const [cause, hint] = innermostCause(error).split(/(?<=HTTP \d+\.) /);
    return fail(`${witness.key.name} does not cosign. ${cause}`, hint ?? UNREACHABLE);
  }
}

/** `log` is undefined where the database or the keys cannot be used. */
export async function probeWitnesses(
  settings: Settings,
  log?: WitnessedLog,
): Promise<ServiceFinding[]> {
  const { witnesses } = new WitnessSettings(settings);
  const alarms = (log?.alarms ?? []).map((alarm) => fail(alarmText(alarm), WAYS_ON));
  return [...(await Promise.all(witnesses.map((each) => tryWitness(each, log)))), ...alarms];
}
