// Finds certificates in the trusted lists. They hold thousands, and parsing all of them would take
// seconds, so only those whose bytes hold a wanted name are parsed.
import {
  FreeSignError,
  isSameName,
  readableCertificates,
  toLatin1,
  fromLatin1,
  utf8,
  type Certificate,
} from '@freesign/crypto';
import type { TrustedList, TrustedLists, TrustedService } from '@freesign/trust';

/** The lists, or a function that is called once at most, and only when an issuer is unknown. */
export type TrustedListsSource = TrustedLists | (() => Promise<TrustedLists | undefined>);

/** One certificate of a service on a list. */
export interface Listing {
  list: TrustedList;
  service: TrustedService;
  certificate: Certificate;
}

/** The index, nothing where there are no lists, or the reason why they could not be had. */
export type LoadedLists = ListIndex | FreeSignError | undefined;

interface Entry {
  list: TrustedList;
  service: TrustedService;
  /** One character for each byte. */
  der: string;
}

/** A shorter name is found in too many certificates. */
const MIN_NAME_LENGTH = 8;

/** The certificates of all lists, by their subjects. */
export class ListIndex {
  private readonly entries: Entry[];
  private readonly parsed = new Map<Entry, Certificate[]>();

  constructor({ lists }: TrustedLists) {
    this.entries = lists.flatMap((list) =>
      list.services.flatMap((service) =>
        service.certificates.map((base64) => ({ list, service, der: decoded(base64) })),
      ),
    );
  }

  /** `name` finds a subject that is spelt in another of ASN.1's string types. */
  withSubject(subjectDer: Uint8Array, name: string): Listing[] {
    const spellings = (
      name.length >= MIN_NAME_LENGTH ? [subjectDer, utf8(name)] : [subjectDer]
    ).map((bytes) => toLatin1(bytes));
    return this.entries
      .filter(({ der }) => spellings.some((spelling) => der.includes(spelling)))
      .flatMap((entry) => this.listingsOf(entry))
      .filter(({ certificate }) => certificate.name === name)
      .filter(({ certificate }) => isSameName(certificate.subjectDer, subjectDer));
  }

  private listingsOf(entry: Entry): Listing[] {
    const { list, service, der } = entry;
    const certificates = this.parsed.get(entry) ?? readableCertificates([fromLatin1(der)]);
    this.parsed.set(entry, certificates);
    return certificates.map((certificate) => ({ list, service, certificate }));
  }
}

/** A certificate that cannot be decoded can only fail to help. */
function decoded(base64: string): string {
  try {
    return atob(base64);
  } catch {
    return '';
  }
}

const indexes = new WeakMap<TrustedLists, ListIndex>();

/** Loads the lists when they are first asked for. Several files can share one index. */
export function lazyLists(source: TrustedListsSource | undefined): () => Promise<LoadedLists> {
  let loading: Promise<LoadedLists> | undefined;
  return () => {
    loading ??= load(source);
    return loading;
  };
}

async function load(source: TrustedListsSource | undefined): Promise<LoadedLists> {
  try {
    const lists = typeof source === 'function' ? await source() : source;
    if (!lists) return undefined;
    const index = indexes.get(lists) ?? new ListIndex(lists);
    indexes.set(lists, index);
    return index;
  } catch (error) {
    // Without the lists the file can still be judged, so this must not end or fail its check.
    if (error instanceof FreeSignError) return error;
    throw error;
  }
}
