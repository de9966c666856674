// The compact file: what is kept of the EU's trusted lists (ETSI TS 119 612) once their signatures
// have been checked. It is JSON, and reading it needs no XML.
import { FreeSignError, fromUtf8, parsing } from '@freesign/crypto';
import * as z from 'zod';

export const TRUSTED_LISTS_FORMAT = 'freesign-trusted-lists/1';

/** Its name in DATA_DIR. */
export const TRUSTED_LISTS_FILE = 'trusted-lists.json';

/** What a service was from one time until the next period began. */
export interface ServicePeriod {
  /** An ISO 8601 time in UTC, like every time in this file. */
  since: string;
  /** The end of ETSI's URI: `granted`, `withdrawn`, `undersupervision`, `accredited`… */
  status: string;
  /** The end of ETSI's URI: `CA/QC`, `CA/PKC`, `TSA/QTST`, `TSA`… */
  type: string;
  /** `ForeSignatures`, `ForeSeals` or `ForWebSiteAuthentication`. Empty where none is stated. */
  uses: string[];
}

/** A certificate authority, a timestamp authority, or a service that answers for revocation. */
export interface TrustedService {
  /** The type of its newest period. */
  type: string;
  provider: string;
  name: string;
  /** DER, in base64. */
  certificates: string[];
  /** Newest first, so the first is its present status. */
  history: ServicePeriod[];
}

/** Which issue of a list this is, and how fresh. */
export interface ListIssue {
  /** The list's own code: ISO 3166, but `EL` for Greece, `UK`, and `EU` for the list of lists. */
  country: string;
  sequence: number;
  issued_at: string;
  /** Null for a closed list, which gets no further issues. */
  next_update: string | null;
  fetched_at: string;
}

/** One country's list. */
export interface TrustedList extends ListIssue {
  services: TrustedService[];
}

/** A list that the last update could not renew. Its last good issue, if any, is still in use. */
export interface ListFailure {
  country: string;
  reason: string;
}

/** How far the list of lists' pivots were followed, so that a retired key stays retired. */
export interface PivotState {
  /** A hash of the address and the anchors. Under others, the chain starts anew. */
  source: string;
  /** The SHA-256 of each certificate that may sign the list of lists now. */
  signers: string[];
  /** The sequence number of the newest pivot that was followed. */
  sequence: number;
  /** The addresses of the pivots that need no further visit. */
  visited: string[];
}

export interface TrustedLists {
  format: typeof TRUSTED_LISTS_FORMAT;
  lists: TrustedList[];
  /** Absent where the lists were named one by one. */
  list_of_lists?: ListIssue;
  /** When an update last ran, whatever came of it. */
  checked_at?: string;
  failures?: ListFailure[];
  pivots?: PivotState;
}

const time = z.iso.datetime();
const issue = {
  country: z.string(),
  sequence: z.number(),
  issued_at: time,
  next_update: z.nullable(time),
  fetched_at: time,
};
const period = z.object({
  since: time,
  status: z.string(),
  type: z.string(),
  uses: z.array(z.string()),
});
const service = z.object({
  type: z.string(),
  provider: z.string(),
  name: z.string(),
  certificates: z.array(z.string()),
  history: z.array(period),
});
const pivots = z.object({
  source: z.string(),
  signers: z.array(z.string()),
  sequence: z.number(),
  visited: z.array(z.string()),
});

/** The compact file, as the API describes it. */
export const trustedListsSchema = z.object({
  format: z.literal(TRUSTED_LISTS_FORMAT),
  lists: z.array(z.object({ ...issue, services: z.array(service) })),
  list_of_lists: z.optional(z.object(issue)),
  checked_at: z.optional(time),
  failures: z.optional(z.array(z.object({ country: z.string(), reason: z.string() }))),
  pivots: z.optional(pivots),
});

/** Reads the compact file, as bytes or as text. */
export function readTrustedLists(file: Uint8Array | string): TrustedLists {
  const damaged = 'The file of trusted lists is damaged. `freesign trust update` writes it anew.';
  return parsing('invalid_trusted_lists', damaged, () => {
    const value = JSON.parse(typeof file === 'string' ? file : fromUtf8(file)) as unknown;
    const { format } = z.object({ format: z.string() }).parse(value);
    if (format !== TRUSTED_LISTS_FORMAT && format.startsWith('freesign-trusted-lists/')) {
      throw new FreeSignError(
        'newer_trusted_lists',
        'A newer FreeSign wrote this file of trusted lists. Upgrade to read it.',
      );
    }
    return trustedListsSchema.parse(value);
  });
}

/** Whether a list's next issue was due before `now`. A closed list never is. */
export function isStale({ next_update }: ListIssue, now: Date): boolean {
  return next_update !== null && new Date(next_update) < now;
}

/** All but the first two are from before July 2016. */
const IN_GOOD_STANDING = [
  'granted',
  'recognisedatnationallevel',
  'undersupervision',
  'supervisionincessation',
  'accredited',
  'setbynationallaw',
];

/** Whether a list vouches for a service in this period. An unknown status vouches for nothing. */
export const isApproved = ({ status }: ServicePeriod): boolean => IN_GOOD_STANDING.includes(status);

/** What a service was at a time. Undefined before it was first listed. */
export function periodAt({ history }: TrustedService, at: Date): ServicePeriod | undefined {
  return history.find(({ since }) => new Date(since) <= at);
}
