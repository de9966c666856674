// A finding in the page's language. Its English is the verifier's own, and a test holds the two
// equal: the verifier loads no catalogue.
import type { Catalogue } from '@freesign/messages';
import type { Finding, FindingCode } from '@freesign/verifier';
import { camelCase, type CamelCase } from './camel-case.ts';
import { valuesOf, type Values, type Wording } from './finding-values.ts';

export interface Sentence {
  text: string;
  /** An error's own message, which no catalogue has. */
  isEnglish?: boolean;
}

type Topic = 'findingsOfFiles' | 'findingsOfSignatures' | 'findingsOfProofs';
/** A new code without a message does not compile. */
type Key = { [T in Topic]: keyof Catalogue[T] }[Topic];
type WordedCode = Exclude<FindingCode, 'error' | 'live_log_completes_proof'>;

/** The translator of the whole catalogue, without its types: keys and values are computed here. */
export interface Messages {
  (key: string, values: Values): string;
  has: (key: string) => boolean;
}

export interface FindingWording extends Wording {
  messages: Messages;
  /** What an error's code means, where that can be said without its parameters. */
  errorLead?: (code: string) => string | undefined;
}

/** A finding is one or more whole sentences, among which its nested findings stand. */
export function sentencesOf(found: Finding, wording: FindingWording): Sentence[] {
  const { t, phrases } = wording;
  const all = (...nested: Finding[]): Sentence[] =>
    nested.flatMap((each) => sentencesOf(each, wording));
  const { code, params } = found;
  if (code === 'error')
    return untranslated(params.message, wording, wording.errorLead?.(params.error));
  if (code === 'live_log_completes_proof') return all(params.log, params.proof);

  const own = { text: messageOf(code, valuesOf(found, wording), wording.messages) };
  switch (code) {
    case 'revision_incomparable':
      return [own, ...untranslated(params.message, wording)];
    case 'evidence_not_covered':
      return [...all(...params.caveats), own];
    case 'lasting_holds': {
      const advice = { text: t('renewBy', { day: phrases.day(params.renew_by) }) };
      return [own, ...all(params.cause), advice, ...all(...params.caveats)];
    }
    case 'timestamp_lapsed':
      return [own, ...all(params.cause), { text: t('notCarried') }];
    case 'heading_named': {
      if (!params.sealed_for) return [own];
      const person = phrases.text(params.sealed_for);
      return [{ text: t('headingFor', { heading: own.text, person }) }];
    }
    default:
      if ('change' in params) return [...all(params.change), own];
      return [own, ...all(...followersOf(params))];
  }
}

function followersOf(params: Finding['params']): Finding[] {
  return [
    'cause' in params ? [params.cause] : [],
    'original' in params ? [params.original] : [],
    'issued' in params ? [params.issued] : [],
    'revocation' in params ? [params.revocation] : [],
    'caveats' in params ? params.caveats : [],
  ].flat();
}

function messageOf(code: WordedCode, values: Values, messages: Messages): string {
  const name: Key & CamelCase<WordedCode> = camelCase(code);
  const keys = [
    `findingsOfFiles.${name}`,
    `findingsOfSignatures.${name}`,
    `findingsOfProofs.${name}`,
  ];
  const key = keys.find((each) => messages.has(each));
  return key ? messages(key, values) : code;
}

function untranslated(message: string, { t, phrases }: Wording, lead?: string): Sentence[] {
  const detail = { text: phrases.text(message), isEnglish: true };
  return phrases.isEnglish ? [detail] : [{ text: lead ?? t('errorFollows') }, detail];
}
