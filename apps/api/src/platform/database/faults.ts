// What is wrong with the operator's PostgreSQL, in the same words for the start, the log and
// doctor.
import { FreeSignError, messageOf } from '@freesign/crypto';

export interface DatabaseFault {
  says: string;
  remedy: string;
}

export const GRANT_CREATE =
  'Make the user the owner of the database (ALTER DATABASE name OWNER TO user), or run ' +
  'GRANT CREATE ON SCHEMA public TO user in it. Since PostgreSQL 15, others may not create tables.';
export const OWN_THE_TABLES =
  'Connect as the user who made the tables, or hand them over: REASSIGN OWNED BY old TO new.';
export const USE_THE_PRIMARY = 'Name the primary server, with default_transaction_read_only off.';

const REFUSED_LOGIN = /^28P01 |(password|SASL) authentication failed|no such user|password must be/;
const NO_TLS = /does not support SSL/;

/** The first whose pattern is in the code and message holds. PgBouncer has one code for all. */
const FAULTS: [pattern: RegExp, what: string, remedy: string][] = [
  [
    REFUSED_LOGIN,
    'refuses the login',
    'Check the user and the password. Percent-encode the password: % is %25, / is %2F, # is %23.',
  ],
  [
    /^3D000 |no such database/,
    'does not exist',
    'Check the name after the last /, or make it: CREATE DATABASE name OWNER user.',
  ],
  [NO_TLS, 'offers no TLS', 'Turn ssl on in the server, or set sslmode=disable.'],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID /,
    'has a certificate for another name',
    'Use the host name that is in the certificate, or sslmode=verify-ca with sslrootcert.',
  ],
  [
    /^(CERT_HAS_EXPIRED|CERT_NOT_YET_VALID|CERT_REVOKED|CRL_\w+) /,
    'has a certificate that is not valid now',
    "Renew it, or the list in sslcrl, and check this machine's clock.",
  ],
  [
    /^(\w*SELF_SIGNED\w*|UNABLE_TO_\w+|CERT_\w+|INVALID_CA) /,
    'has a certificate that is not trusted',
    "Name its CA's certificate with sslrootcert=FILE.",
  ],
  [
    /^ERR_(OSSL|SSL)_/,
    'cannot be reached over TLS',
    'Check the files in sslcert and sslkey, and sslpassword.',
  ],
  [
    /^28000 |SSL required/,
    'does not admit this connection',
    'Check the user, sslmode and sslcert against the rules in pg_hba.conf.',
  ],
  [
    /unsupported startup parameter/,
    'is behind a pooler that refuses a parameter',
    'Take it out of the address, and set it for the user: ALTER ROLE user SET name = value.',
  ],
  [
    /transaction blocks not allowed/,
    'is behind a pooler that allows no transactions',
    'Set pool_mode = transaction in PgBouncer.',
  ],
  [/^(42501 .*schema|3F000 )/, 'does not let this user create tables', GRANT_CREATE],
  [/^42501 /, 'does not let this user do its work', OWN_THE_TABLES],
  [/^25006 /, 'is read-only', USE_THE_PRIMARY],
  [
    /^53300 |no more connections/,
    'takes no more connections',
    'Allow 10 for each FreeSign process, in max_connections or in the pooler.',
  ],
  [/^53100 /, 'has a full disk', 'Make room on it.'],
];

const codeOf = (error: unknown): string => (error as { code?: string } | undefined)?.code ?? '';
const codeAndMessage = (error: unknown): string => `${codeOf(error)} ${messageOf(error)}`;

export const isRefusedLogin = (error: unknown): boolean =>
  REFUSED_LOGIN.test(codeAndMessage(error));

export const offersNoTls = (error: unknown): boolean => NO_TLS.test(messageOf(error));

function faultOf(what: string, error: unknown, remedy: string): DatabaseFault {
  // A host with several addresses fails with a code and no message.
  const reason = (messageOf(error) || codeOf(error)).replace(/\.$/, '');
  return { says: `The database at DATABASE_URL ${what}: ${reason}.`, remedy };
}

/** Undefined where the error is none that the operator is known to be able to mend. */
export function knownFault(error: unknown): DatabaseFault | undefined {
  const found = FAULTS.find(([pattern]) => pattern.test(codeAndMessage(error)));
  return found && faultOf(found[1], error, found[2]);
}

/** Why no connection could be made. */
export function databaseFault(error: unknown): DatabaseFault {
  if (error instanceof FreeSignError) return { says: error.message, remedy: 'Correct it.' };
  const remedy = 'Check the host and the port, and that PostgreSQL runs and listens there.';
  return knownFault(error) ?? faultOf('cannot be reached', error, remedy);
}

/** The error that stops a start or a command. */
export function databaseFailed({ says, remedy }: DatabaseFault, cause: unknown): FreeSignError {
  if (cause instanceof FreeSignError) return cause;
  return new FreeSignError('database_failed', `${says} ${remedy}`, { cause });
}
