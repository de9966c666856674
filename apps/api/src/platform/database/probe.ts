import type { ServiceFinding } from '../checkup/finding.ts';
import { withoutSecrets } from '../checkup/without-secrets.ts';
import { isLoopback, type Settings } from '../settings/settings.ts';
import { connectTo, disconnect, type Connection } from './connection.ts';
import { databaseFault, GRANT_CREATE, OWN_THE_TABLES, USE_THE_PRIMARY } from './faults.ts';

const OLDEST_TESTED_VERSION = 15;

interface Facts {
  version: number;
  encoding: string;
  isReadOnly: boolean;
  isDurable: boolean;
  mayCreate: boolean;
  mayCreateTemporary: boolean;
  /** Null before the first start. */
  ownsTables: boolean | null;
  mayUseTables: boolean | null;
}

const FACTS = `
  SELECT current_setting('server_version_num')::integer / 10000 AS version,
    current_setting('server_encoding') AS encoding,
    current_setting('transaction_read_only') = 'on' AS "isReadOnly",
    current_setting('fsync') = 'on' AND current_setting('synchronous_commit') <> 'off'
      AS "isDurable",
    coalesce(has_schema_privilege(current_schema(), 'CREATE'), false) AS "mayCreate",
    has_database_privilege(current_database(), 'TEMPORARY') AS "mayCreateTemporary",
    (SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = to_regclass('events'))
      AS "ownsTables",
    has_table_privilege(to_regclass('events'), 'INSERT') AS "mayUseTables"`;

type Problem = [state: 'warn' | 'fail', says: string, remedy: string];

function* problemsOfRights(facts: Facts): Generator<Problem> {
  if (facts.isReadOnly) yield ['fail', 'The database is read-only.', USE_THE_PRIMARY];
  if (facts.mayUseTables === false) {
    yield ['fail', 'This user may not write to the tables.', OWN_THE_TABLES];
  } else if (facts.ownsTables === false) {
    yield ['warn', 'The tables belong to another user, so an upgrade will fail.', OWN_THE_TABLES];
  } else if (!facts.mayCreate) {
    yield facts.ownsTables
      ? ['warn', 'This user may not create tables, so an upgrade will fail.', GRANT_CREATE]
      : ['fail', 'This user may not create tables.', GRANT_CREATE];
  }
  if (!facts.mayCreateTemporary) {
    const says = 'This user may not create temporary tables, which freesign audit --all needs.';
    yield ['warn', says, 'Run GRANT TEMPORARY ON DATABASE name TO user.'];
  }
}

function* problemsOfServer({ version, encoding, isDurable }: Facts): Generator<Problem> {
  // SQL_ASCII stores whatever bytes it is given.
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    const says = `The database is encoded in ${encoding}, which cannot hold every name.`;
    yield ['fail', says, "Use one that was made with ENCODING 'UTF8'."];
  }
  if (!isDurable) {
    const says = 'The database confirms writes before they are on disk. A crash can lose some.';
    yield ['warn', says, 'Turn fsync and synchronous_commit on in PostgreSQL.'];
  }
  if (version < OLDEST_TESTED_VERSION) {
    const remedy = `Upgrade to PostgreSQL ${OLDEST_TESTED_VERSION} or newer.`;
    yield ['warn', `FreeSign is not tested with PostgreSQL ${version}.`, remedy];
  }
}

function protectionOf({ options: { ssl } }: Connection): { words: string; isChecked: boolean } {
  if (typeof ssl !== 'object') return { words: 'without TLS', isChecked: false };
  return ssl.rejectUnauthorized
    ? { words: 'over TLS, with its certificate checked', isChecked: true }
    : { words: 'over TLS, with its certificate unchecked', isChecked: false };
}

function* problemsOfRoute(connection: Connection): Generator<Problem> {
  const { host } = connection.client;
  // A name without dots is a neighbour's, such as a container's in the same network.
  const isNear = isLoopback(host) || host.startsWith('/') || !/[.:]/.test(host);
  if (isNear || protectionOf(connection).isChecked) return;
  yield [
    'warn',
    `Nothing proves that ${host} is your database, so the network between must be trusted.`,
    'Set sslmode=verify-full, and sslrootcert=FILE where its CA is private.',
  ];
}

async function examine(connection: Connection, isEmbedded: boolean): Promise<ServiceFinding[]> {
  const [facts] = (await connection.client.query<Facts>(FACTS)).rows as [Facts];
  const problems = isEmbedded
    ? []
    : [...problemsOfRights(facts), ...problemsOfServer(facts), ...problemsOfRoute(connection)];
  const findings = problems.map(([state, says, remedy]) => finding({ state, says, remedy }));
  if (findings.some(({ state }) => state === 'fail')) return findings;
  const pooler = connection.isPooled ? 'through a pooler, ' : '';
  const says = isEmbedded
    ? `The embedded PostgreSQL ${facts.version} answers.`
    : `PostgreSQL ${facts.version} answers ${pooler}${protectionOf(connection).words}.`;
  return [{ service: 'Database', state: 'ok', says }, ...findings];
}

function finding(parts: Pick<ServiceFinding, 'state' | 'says' | 'remedy'>): ServiceFinding {
  return { service: 'Database', setting: 'DATABASE_URL', ...parts };
}

/**
 * Connects as the server does, and reads what this user may do. It writes nothing and takes no
 * lock. `url` is for the embedded PostgreSQL, which is not started here.
 */
export async function probeDatabase(
  settings: Settings,
  url = settings.databaseUrl,
): Promise<ServiceFinding[]> {
  if (!url) return [];
  let connection: Connection | undefined;
  try {
    connection = await connectTo(url);
    // A pooler in statement mode would answer everything else.
    await connection.client.query('BEGIN');
    await connection.client.query('ROLLBACK');
    return await examine(connection, url !== settings.databaseUrl);
  } catch (error) {
    const { says, remedy } = databaseFault(error);
    return [finding({ state: 'fail', says: withoutSecrets(says, settings), remedy })];
  } finally {
    if (connection) await disconnect(connection.client);
  }
}
