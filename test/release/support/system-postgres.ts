// The embedded PostgreSQL comes without pg_dump, so a deployment is recorded on the system's.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from '../../support/server.ts';
import { startService } from '../../support/stand-ins.ts';

const NOBODY = 65_534;

export async function startSystemPostgres() {
  const programs = execFileSync('pg_config', ['--bindir'], { encoding: 'utf8' }).trim();
  const folder = mkdtempSync(join(tmpdir(), 'freesign-postgres-'));
  // PostgreSQL does not run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const options = { ...user, cwd: folder };
  const setUp = ['-D', folder, '-U', 'freesign', '--auth=trust', '--encoding=UTF8', '--locale=C'];
  execFileSync(join(programs, 'initdb'), setUp, options);

  const placeholder = await startService(() => 404);
  placeholder.stop();
  const { port } = new URL(placeholder.url);
  const child = spawn(
    join(programs, 'postgres'),
    ['-D', folder, '-h', '127.0.0.1', '-p', port, '-k', ''],
    options,
  );
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  cleanUps.push(async () => {
    child.kill('SIGINT');
    await once(child, 'close');
    rmSync(folder, { recursive: true });
  });
  await eventually(() => log.includes('ready to accept connections'));

  const url = `postgres://freesign@127.0.0.1:${port}/postgres`;
  const flags = ['--inserts', '--no-owner', '--no-privileges', url];
  // Without psql's own commands, any client can run it.
  const dump = () =>
    execFileSync(join(programs, 'pg_dump'), flags, {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    }).replace(/^\\(un)?restrict .*\n/gm, '');
  return { url, dump };
}
