// An operator's own database: Debian's PostgreSQL and PgBouncer, with psql as the judge of TLS.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { connectTo, disconnect } from '../../apps/api/src/platform/database/connection.ts';
import { mustHaveNoOlderProcess } from '../../apps/api/src/platform/database/older-processes.ts';
import { Database } from '../../apps/api/src/platform/database/database.ts';
import { probeDatabase } from '../../apps/api/src/platform/database/probe.ts';
import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { newFolder } from '../support/files.ts';
import { logHolds } from '../support/load.ts';
import { psql, startPgBouncer, startPostgres } from '../support/postgres.ts';
import { Envelope } from '../support/protocol.ts';
import { deviceOf, provedTurn, sendCarried } from '../support/sending.ts';
import { eventually, freesign, launch, startServer } from '../support/server.ts';

const PASSWORD = 'hun%ter/2#x@y?z';
const LOGIN = `freesign:${encodeURIComponent(PASSWORD)}`;
const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const IS_ENCRYPTED = 'SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()';

let postgres, pooler;
const direct = (login = LOGIN, rest = 'freesign') =>
  `postgres://${login}@localhost:${postgres.port}/${rest}`;
const pooled = (port = pooler) => `postgres://${LOGIN}@127.0.0.1:${port}/freesign`;
const probe = (DATABASE_URL) => probeDatabase(new Settings({ DATABASE_URL }));

async function connected(url) {
  const { client } = await connectTo(url);
  cleanUps.push(() => disconnect(client));
  return client;
}

beforeAll(async () => {
  postgres = await startPostgres(PASSWORD);
  // In turn, so that no client keeps its session by luck.
  pooler = await startPgBouncer(postgres, PASSWORD, 'server_round_robin = 1');
  await postgres.admin('postgres', "CREATE USER guest PASSWORD 'guest-secret'");
});

describe('TLS', () => {
  async function ours(url, environment = { HOME: scratch }) {
    const { client } = await connectTo(url, environment);
    const { rows } = await client.query(IS_ENCRYPTED).finally(() => disconnect(client));
    return rows[0].ssl;
  }

  /** Whether each is refused, plain or encrypted. */
  async function expectAsPsql(urls, environment) {
    const [our, their] = [{}, {}];
    for (const url of urls) {
      our[url] = await ours(url, environment).catch(() => 'refused');
      their[url] = await psql(url, [IS_ENCRYPTED], environment).catch(() => 'refused');
    }
    expect(our).toEqual(their);
    return Object.values(our);
  }

  const inEachMode = (url) => MODES.map((mode) => `${url}sslmode=${mode}`);
  const root = (name) => `sslrootcert=${postgres.file(name)}&`;

  it('takes a private CA with sslmode=require', async () =>
    expect(await expectAsPsql(inEachMode(direct(LOGIN, 'freesign?')))).toEqual([
      'false',
      'false',
      'true',
      'true',
      'refused',
      'refused',
    ]));

  it('does as psql with the right root, a wrong one, a wrong name, and picky servers', async () => {
    const trusted = direct('postgres', `postgres?${root('ca.crt')}`);
    const outcomes = await expectAsPsql([
      direct('postgres'),
      `${direct('postgres')}?host=${postgres.folder}&sslmode=require`,
      ...[
        trusted,
        trusted.replace('localhost', '127.0.0.1'),
        direct('postgres', `postgres?${root('other-ca.crt')}`),
        direct('tls_only', 'postgres?'),
        direct('plain_only', 'postgres?'),
      ].flatMap(inEachMode),
    ]);
    expect(new Set(outcomes)).toEqual(new Set(['true', 'false', 'refused']));
  });

  it("finds a root and a client certificate in libpq's folder and variables", async () => {
    const HOME = newFolder();
    const at = (name) => join(HOME, '.postgresql', name);
    mkdirSync(at(''));
    copyFileSync(postgres.file('ca.crt'), at('root.crt'));
    copyFileSync(postgres.file('client.crt'), at('postgresql.crt'));
    writeFileSync(at('postgresql.key'), readFileSync(postgres.file('client.key')), { mode: 0o600 });
    const urls = [direct('by_cert')];
    const PGSSLROOTCERT = postgres.file('other-ca.crt');
    expect([
      await expectAsPsql(urls, { HOME, PGSSLMODE: 'verify-full' }),
      await expectAsPsql(urls, { HOME, PGSSLMODE: 'require', PGSSLROOTCERT }),
      await expectAsPsql(urls, { HOME: scratch, PGSSLMODE: 'require' }),
    ]).toEqual([['true'], ['refused'], ['refused']]);
  });

  it('opens a key with its password, and heeds a revocation list', async () => {
    const cwd = newFolder();
    const openssl = (command) =>
      execFileSync('openssl', command.split(' '), { cwd, stdio: 'pipe' });
    writeFileSync(join(cwd, 'index'), '');
    writeFileSync(join(cwd, 'cnf'), '[ca]\ndefault_ca=a\n[a]\ndatabase=index\ndefault_md=sha256\n');
    const issuer = postgres.file('ca');
    const ca = `ca -config cnf -cert ${issuer}.crt -keyfile ${issuer}.key`;
    openssl(`${ca} -gencrl -crldays 1 -out empty.crl`);
    openssl(`${ca} -revoke ${postgres.file('server.crt')}`);
    openssl(`${ca} -gencrl -crldays 1 -out listed.crl`);
    openssl(`pkey -in ${postgres.file('client.key')} -aes128 -passout pass:secret -out key`);
    const files = `${root('ca.crt')}sslcert=${postgres.file('client.crt')}&sslkey=${cwd}/key`;
    const url = direct('by_cert', `postgres?sslmode=verify-full&${files}&sslpassword=`);
    const urls = [
      'secret',
      'wrong',
      `secret&sslcrl=${cwd}/empty.crl`,
      `secret&sslcrl=${cwd}/listed.crl`,
    ];
    expect(await expectAsPsql(urls.map((rest) => url + rest))).toEqual([
      'true',
      'refused',
      'true',
      'refused',
    ]);
    expect(await probe(`${url}wrong`)).toMatchObject([
      { remedy: expect.stringContaining('sslpassword') },
    ]);
  });

  it("keeps the driver's own parameters, and is stricter where the docs say", async () => {
    const outcome = (query) => ours(direct('postgres', `postgres?${query}`)).catch(() => 'refused');
    const queries = {
      'ssl=true': 'refused',
      'ssl=0': 'false',
      'sslmode=no-verify': 'true',
      [root('ca.crt')]: 'true',
      [root('other-ca.crt')]: 'refused',
      [`${root('missing.crt')}sslmode=require`]: 'refused',
      'sslrootcert=system': 'refused',
      'sslmode=require&channel_binding=require': 'refused',
    };
    expect(await Promise.all(Object.keys(queries).map(outcome))).toEqual(Object.values(queries));
  });
});

describe('the probe', () => {
  it('passes a good database, with a password that is not encoded too', async () => {
    const says = async (url) => (await probe(url)).map(({ state, says }) => `${state}: ${says}`);
    expect([await says(direct()), await says(pooled())]).toEqual([
      [expect.stringMatching(/^ok: PostgreSQL \d+ answers over TLS/)],
      [expect.stringMatching(/^ok: .* through a pooler, without TLS/)],
    ]);
    await postgres.admin('postgres', "CREATE USER raw SUPERUSER PASSWORD 'a%z/b#c d'");
    expect(await probe(direct('raw:a%z/b#c d'))).toMatchObject([{ state: 'ok' }]);
  });

  it('names each cause and its remedy, and no password', async () => {
    await postgres.admin(
      'postgres',
      "CREATE DATABASE latin OWNER freesign ENCODING 'LATIN1' TEMPLATE template0",
    );
    const byStatement = await startPgBouncer(postgres, PASSWORD, 'pool_mode = statement');
    const setting = (text) => `${direct()}?options=-c%20${text}`;
    const otherName = `${direct()}?sslrootcert=${postgres.file('ca.crt')}&host=127.0.0.1`;
    for (const [url, words, state = 'fail'] of [
      [direct('freesign:hunter3'), /refuses the login.*Percent-encode/],
      [pooled().replace(LOGIN, 'freesign:hunter3'), /refuses the login/],
      [direct(LOGIN, 'other'), /does not exist.*CREATE DATABASE/],
      [`${pooled()}2`, /does not exist/],
      [direct('guest:guest-secret'), /may not create tables.*GRANT CREATE/],
      [direct(LOGIN, 'latin'), /LATIN1.*UTF8/],
      [`${direct()}?sslmode=verify-full`, /not trusted.*sslrootcert/],
      [otherName, /for another name/],
      [`${direct()}?sslmode=on`, /one of these as sslmode/],
      [`${direct('tls_only')}?sslmode=disable`, /does not admit.*pg_hba/],
      [`${pooled()}?sslmode=require`, /offers no TLS/],
      [`${pooled()}?options=-c%20jit=off`, /ALTER ROLE/],
      [pooled(byStatement), /pool_mode = transaction/],
      [`${direct()}?host=${newFolder()}`, /cannot be reached.*host and the port/],
      [setting('default_transaction_read_only=on'), /read-only.*primary/],
      [setting('synchronous_commit=off'), /crash can lose/, 'warn'],
    ]) {
      const { says, remedy, ...rest } = (await probe(url)).at(-1);
      expect(`${says} ${remedy}`).toMatch(words);
      expect(says).not.toMatch(/hun.{0,3}ter|guest-secret/);
      expect(rest).toEqual({ service: 'Database', setting: 'DATABASE_URL', state });
    }
  });
});

describe('a start', () => {
  const serve = (DATABASE_URL) =>
    launch(['serve'], { PORT: '0', DATA_DIR: newFolder(), DATABASE_URL });

  it('exits where the user may not create tables', async () =>
    expect(await serve(direct('guest:guest-secret')).ended).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^freesign: .*DATABASE_URL.*create tables.*GRANT CREATE.*\n$/),
    }));

  it('obeys SIGTERM while it waits for another process to migrate', async () => {
    const other = await connected(direct());
    await other.query('SELECT pg_advisory_lock(8787001)');
    const run = serve(direct());
    await eventually(
      async () => (await other.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount,
    );
    run.child.kill('SIGTERM');
    expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/Stopped/) });
    await disconnect(other);
  });

  it('lets a migration take longer than a query may', async () => {
    await postgres.admin('postgres', 'CREATE DATABASE large OWNER freesign');
    class Slow1797811200000 {
      up = (runner) => runner.query('CREATE TABLE late AS SELECT 1 AS one FROM pg_sleep(16)');
    }
    const database = await Database.open(direct(LOGIN, 'large'), [], [Slow1797811200000]);
    expect(await database.run('late', 'SELECT one FROM late')).toEqual([{ one: 1 }]);
    await database.close();
  });
});

describe('through PgBouncer in transaction mode', () => {
  it('notices an older process, also one whose session it is lent', async () => {
    const url = pooled(await startPgBouncer(postgres, PASSWORD));
    const database = await Database.open(url, [], []);
    const older = await connected(url);
    await older.query("CREATE TABLE checkpoints AS SELECT 'source' AS name");
    await older.query("SET application_name = ''");
    const polling = setInterval(() => older.query('SELECT FROM checkpoints'), 150);
    try {
      await expect(mustHaveNoOlderProcess(database.orm.manager, true)).rejects.toThrow('older');
    } finally {
      clearInterval(polling);
      await older.query('DROP TABLE checkpoints, migrations');
      await database.close();
    }
  });

  let server;

  it('migrates, carries a whole request, audits, backs up and erases', async () => {
    server = await startServer({ DATABASE_URL: pooled() });
    const sent = await sendCarried(server, 2);
    for (const position of [1, 2]) await (await provedTurn(server, sent, position)).finish();
    await server.nextMail(sent.signers[0].email, /signed/i);
    await logHolds(server, 2);
    const device = deviceOf(server, sent);
    await device.fetch();
    expect(await verifyPdf(bytesSource(await device.bytes()))).toMatchObject({ verdict: 'valid' });

    const backup = join(newFolder(), 'backup');
    for (const command of [
      ['audit', '--all'],
      ['erase', sent.signers[0].email, '--yes'],
      ['backup', backup],
    ]) {
      expect(await freesign(command, server.settings)).toMatchObject({ status: 0 });
    }
    expect(readFileSync(backup, 'utf8')).toMatch(/"wrapped":null/);
    const leftInSessions = `SELECT count(*) FROM pg_class WHERE relpersistence = 't'`;
    expect(await postgres.admin('freesign', leftInSessions)).toBe('0');
    expect(server.run.stderr).not.toMatch(/"level":"error"|job failed|store_unavailable/);
  });

  it('answers 503 while it is locked out, logs the remedy, and recovers', async () => {
    const endSessions = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE usename = 'freesign'`;
    await server.stop();
    server = await startServer({ ...server.settings, DATABASE_URL: direct() });
    await postgres.admin('postgres', "ALTER USER freesign PASSWORD 'changed'", endSessions);
    await eventually(async () => {
      const { status, body } = await new Envelope(server).create();
      expect([status, body.message]).toEqual([503, 'The database is away. Try again shortly.']);
      return /DATABASE_URL refuses the login.*Check the user/.test(server.run.stderr);
    });
    await postgres.admin('postgres', `ALTER USER freesign PASSWORD '${PASSWORD}'`);
    await eventually(async () => (await server.request('/readyz')).status === 200);
  });
});
