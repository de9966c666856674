import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** The run is the tests' own, of which CI takes a short one. `KILLS` and `KILLS_SEED` steer it. */
export async function kills(): Promise<void> {
  const parameters = ['--import', 'tsx', 'test/support/kills/main.ts'];
  const [status] = (await once(
    spawn(process.execPath, parameters, { stdio: 'inherit' }),
    'close',
  )) as [number];
  if (status !== 0) process.exitCode = 1;
}
