// A list in the XML of ETSI TS 119 612. Versions 5 and 6 agree in all that is read here. Every path
// starts at the root and takes direct children, so none leads into the signature, which is
// unsigned.
import { quoted, refused } from './refusal.ts';
import type { ListIssue } from './trusted-lists.ts';
import { checkSignature, type Signers } from './xml/signature.ts';
import {
  attributeOf,
  bytesOf,
  select,
  textOf,
  type XmlDocument,
  type XmlElement,
} from './xml/tree.ts';

/** Where the list of lists says that a list is, and who may sign it. */
export interface Pointer {
  country: string;
  url: string;
  isListOfLists: boolean;
  certificates: Uint8Array[];
}

const TSL = 'http://uri.etsi.org/02231/v2#';
const ADDITIONAL_TYPES = 'http://uri.etsi.org/02231/v2/additionaltypes#';
const LIST_OF_LISTS = /listofthelists$/i;
const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
/** The six months that may pass between two issues, at their longest, and a day to spare. */
const LONGEST_TERM_MILLISECONDS = 185 * 24 * 3600 * 1000;

export const all = (from: XmlElement, path: string): XmlElement[] => select(from, TSL, path);
export const textAt = (from: XmlElement, path: string): string => textOf(all(from, path)[0]);

/** Whether a reader who does not know this extension must not rely on what it extends. */
export const isCritical = (extension: XmlElement): boolean =>
  /^\s*(true|1)\s*$/.test(attributeOf(extension, 'Critical') ?? '');

/** In UTC, which the standard prescribes, so a time without a zone is taken as that. */
export function timeOf(text: string): string | undefined {
  const match = DATE_TIME.exec(text);
  if (!match) return undefined;
  const time = new Date(match[2] ? text : `${text}Z`);
  const year = time.getUTCFullYear();
  return year >= 0 && year <= 9999 ? time.toISOString() : undefined;
}

export function certificatesAt(from: XmlElement, identity: string): Uint8Array[] {
  return all(from, `${identity}/DigitalId/X509Certificate`)
    .map(bytesOf)
    .filter(({ length }) => length > 0);
}

function pointerOf(pointer: XmlElement): Pointer[] {
  const facts = all(pointer, 'AdditionalInformation/OtherInformation');
  const fact = (name: string, uri = TSL): string =>
    textOf(facts.flatMap((each) => select(each, uri, name))[0]);
  // Most countries also have a PDF, for people.
  if (fact('MimeType', ADDITIONAL_TYPES) === 'application/pdf') return [];
  return [
    {
      country: fact('SchemeTerritory'),
      url: textAt(pointer, 'TSLLocation'),
      isListOfLists: LIST_OF_LISTS.test(fact('TSLType')),
      certificates: certificatesAt(pointer, 'ServiceDigitalIdentities/ServiceDigitalIdentity'),
    },
  ];
}

/** A parsed list. Nothing that it says counts until `checkSignedBy` has passed. */
export class ListFile {
  readonly root: XmlElement;

  private constructor(private readonly xml: XmlDocument) {
    this.root = xml.root;
  }

  static async parse(file: Uint8Array): Promise<ListFile> {
    const { parseXml } = await import('./xml/parse.ts');
    const list = new ListFile(parseXml(file));
    if (list.root.uri !== TSL || list.root.local !== 'TrustServiceStatusList')
      throw refused('is XML, but not a trusted list as ETSI TS 119 612 defines one.');
    const version = list.scheme('TSLVersionIdentifier');
    if (version !== '5' && version !== '6')
      throw refused(`has the version ${quoted(version)}. Only 5 and 6 can be read.`);
    return list;
  }

  /** Gives the time at which the signer's certificate expires. */
  async checkSignedBy(signers: Signers): Promise<Date> {
    const { notAfter } = await checkSignature(this.xml, signers);
    if (notAfter < new Date(this.time('ListIssueDateTime'))) {
      const day = notAfter.toISOString().slice(0, 10);
      throw refused(`was issued after its signer's certificate had expired, on ${day}.`);
    }
    if (all(this.root, 'SchemeInformation/SchemeExtensions/Extension').some(isCritical))
      throw refused('has a critical extension that FreeSign does not know. Try a newer FreeSign.');
    return notAfter;
  }

  get isListOfLists(): boolean {
    return LIST_OF_LISTS.test(this.scheme('TSLType'));
  }

  get sequence(): number {
    return Number(this.matching('TSLSequenceNumber', /^\d{1,15}$/));
  }

  /** In the list of lists, these name its pivots and the Official Journal, newest first. */
  get informationUris(): string[] {
    return all(this.root, 'SchemeInformation/SchemeInformationURI/URI').map(textOf);
  }

  get pointers(): Pointer[] {
    return all(this.root, 'SchemeInformation/PointersToOtherTSL/OtherTSLPointer').flatMap(
      pointerOf,
    );
  }

  issue(fetchedAt: Date, signerExpiry: Date): ListIssue {
    return {
      country: this.matching('SchemeTerritory', /^[A-Z]{2,8}$/),
      sequence: this.sequence,
      issued_at: this.time('ListIssueDateTime'),
      next_update: this.nextUpdate(signerExpiry),
      fetched_at: fetchedAt.toISOString(),
    };
  }

  /** Whoever gets an expired key can backdate a list, but cannot make it last. */
  private nextUpdate(signerExpiry: Date): string | null {
    if (this.scheme('NextUpdate/dateTime') === '') return null;
    const stated = Date.parse(this.time('NextUpdate/dateTime'));
    const latest = signerExpiry.getTime() + LONGEST_TERM_MILLISECONDS;
    return new Date(Math.min(stated, latest)).toISOString();
  }

  private scheme(path: string): string {
    return textAt(this.root, `SchemeInformation/${path}`);
  }

  private matching(path: string, pattern: RegExp): string {
    const text = this.scheme(path);
    if (!pattern.test(text)) throw refused(`has no readable ${path}.`);
    return text;
  }

  private time(path: string): string {
    const time = timeOf(this.scheme(path));
    if (!time) throw refused(`has no readable ${path}.`);
    return time;
  }
}

/** Whoever carries a list could hand over an older one, from before a service was withdrawn. */
export function mustNotBeOlder(issue: ListIssue, known: ListIssue | undefined): void {
  if (!known || issue.sequence > known.sequence) return;
  if (issue.sequence === known.sequence && issue.issued_at >= known.issued_at) return;
  throw refused(`is issue ${issue.sequence}, which is older than the known ${known.sequence}.`);
}
