import pg, { type Client, type ClientConfig } from 'pg';
import type { Environment } from '../settings/reader.ts';
import { isRefusedLogin, offersNoTls } from './faults.ts';
import { APPLICATION_NAME } from './older-processes.ts';
import { TLS_PARAMETERS, tlsChoices } from './tls.ts';

/** Longer than the pool's, since no request waits for it, and a hosted database may be asleep. */
const FIRST_CONNECTION_MILLISECONDS = 5000;

/** One connection that works. Whoever gets it ends it. */
export interface Connection {
  client: Client;
  /** With which the driver makes more of its kind. */
  options: ClientConfig;
  /** Through a pooler, each transaction may run in another session of PostgreSQL's. */
  isPooled: boolean;
}

/** The driver's options for each way to connect that the address allows. */
function waysTo(address: string, environment: Environment): ClientConfig[] {
  const url = new URL(address);
  const query = url.searchParams;
  const host = query.get('host') || url.hostname || environment.PGHOST || '';
  const isUnixSocket = /^(\/|%2f)/i.test(host);
  const choices = isUnixSocket ? [false] : tlsChoices(query, environment);
  const negotiation = query.get('sslnegotiation');
  for (const name of [...TLS_PARAMETERS, 'sslnegotiation']) query.delete(name);
  return choices.map((ssl) => ({
    connectionString: url.href,
    ssl,
    ...(ssl && negotiation && { sslnegotiation: negotiation as 'direct' }),
    application_name: APPLICATION_NAME,
    keepAlive: true,
  }));
}

/** A pooler greets its clients with a process id of its own making. */
async function isThroughPooler(client: Client): Promise<boolean> {
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  return rows[0]?.pid !== (client as Client & { processID?: number }).processID;
}

/** Breaks a connection off. A polite end waits for an answer, which a silent server never gives. */
export function cutOff(client: Client): void {
  client.connection.stream.destroy();
}

async function connectWith(options: ClientConfig): Promise<Connection> {
  const client = new pg.Client({
    ...options,
    connectionTimeoutMillis: FIRST_CONNECTION_MILLISECONDS,
    query_timeout: FIRST_CONNECTION_MILLISECONDS,
  });
  // The query that is under way fails all the same.
  client.on('error', () => undefined);
  try {
    await client.connect();
    return { client, options, isPooled: await isThroughPooler(client) };
  } catch (error) {
    cutOff(client);
    throw error;
  }
}

/** Where nothing answers, nothing would answer in the other way either. */
function wasAnswered(error: unknown): boolean {
  const { syscall, message } = error as NodeJS.ErrnoException;
  return !['connect', 'getaddrinfo'].includes(syscall ?? '') && !/timeout/.test(message);
}

/**
 * Connects as psql would with this address, and changes nothing. `environment` holds libpq's
 * variables, such as PGSSLMODE. `databaseFault` explains what it throws.
 */
export async function connectTo(
  url: string,
  environment: Environment = process.env,
): Promise<Connection> {
  const errors: unknown[] = [];
  for (const options of waysTo(url, environment)) {
    try {
      return await connectWith(options);
    } catch (error) {
      errors.push(error);
      if (!wasAnswered(error)) break;
    }
  }
  // Of two failures, the one that only says "not in this way" tells less.
  throw errors.find(isRefusedLogin) ?? errors.find((error) => !offersNoTls(error)) ?? errors[0];
}

/** Ends a connection politely, or after a moment by force. */
export async function disconnect(client: Client): Promise<void> {
  const deadline = setTimeout(() => cutOff(client), 1000);
  await client.end().finally(() => clearTimeout(deadline));
}
