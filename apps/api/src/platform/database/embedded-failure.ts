import { FreeSignError, messageOf } from '@freesign/crypto';

/** PostgreSQL's words on Windows, where it cannot be handed to another user as it is under root. */
const ELEVATED = /administrative permissions|unprivileged user ID/;
/** A program whose loader is missing fails as if it were itself. The rest are loaders' words. */
const NO_C_LIBRARY = /spawn .* ENOENT|Error relocating|rror (while )?loading shared librar|GLIBC_/;

function remedyFor(reason: string): string {
  if (ELEVATED.test(reason)) {
    return "It refuses an administrator's rights. Use a shell that is not elevated";
  }
  if (NO_C_LIBRARY.test(reason)) {
    return 'On Linux it needs glibc, which Alpine lacks. Use a system such as Debian';
  }
  return 'Mend that';
}

/** `cause` is an error, or the last lines of PostgreSQL's log. */
export function embeddedFailure(home: string, cause: unknown): FreeSignError {
  if (cause instanceof FreeSignError) return cause;
  const reason = messageOf(cause).trim();
  const remedy = `${remedyFor(reason)}, or set DATABASE_URL to a PostgreSQL of your own.`;
  return new FreeSignError(
    'database_failed',
    `The embedded PostgreSQL in ${home} does not start:\n${reason}\n${remedy}`,
    { cause },
  );
}
