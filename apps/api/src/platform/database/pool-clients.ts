import pg, { type Client } from 'pg';
import { cutOff } from './connection.ts';
import { databaseFault } from './faults.ts';

/** Callers learn only that the database is away. The message is for the operator's log. */
class NoConnection extends Error {
  readonly code = 'store_unavailable';

  constructor(cause: unknown) {
    const { says, remedy } = databaseFault(cause);
    super(`${says} ${remedy}`, { cause });
  }
}

/** The connections of one pool, whether idle, lent out or still being made. */
export class PoolClients {
  private readonly open = new Set<Client>();

  /** The class of which the pool makes its connections. */
  readonly Client = clientClass(this.open);

  /** Whatever waits for one of them fails at once. */
  cutOffAll(): void {
    for (const client of this.open) cutOff(client);
  }
}

function clientClass(open: Set<Client>): typeof Client {
  return class extends pg.Client {
    override connect(): Promise<Client>;
    override connect(done: (error?: Error) => void): void;
    override connect(done?: (error?: Error) => void): Promise<Client> | void {
      open.add(this);
      this.once('end', () => open.delete(this));
      // A connection that breaks while it is lent out would otherwise end the process. Its query
      // fails all the same.
      this.on('error', () => undefined);
      if (!done) return super.connect();
      super.connect((error: Error | null) => {
        if (error) cutOff(this);
        done(error ? new NoConnection(error) : undefined);
      });
    }
  } as typeof Client;
}
