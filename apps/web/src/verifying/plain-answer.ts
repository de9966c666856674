// Chooses what to tell someone who has never heard of a certificate. It only rewords the report:
// it is never more reassuring than the verifier's own tone.
import type { RelationToRecord } from '@freesign/client';
import { toneOf, type Check, type Finding, type PdfReport } from '@freesign/verifier';
import { camelCase } from '../language/findings/camel-case.ts';
import { signersOf, vouchingsOf, type Signer, type Vouching } from './signers.ts';
import type { WordKey } from './words.ts';

/** The one thing that matters most about a file. */
export type Situation =
  | 'invalid'
  | 'wrong_bundle'
  | 'modified'
  | 'unsupported'
  | 'other_file'
  | 'unfinished'
  | 'unsigned'
  | 'timestamped'
  | 'in_doubt'
  | 'unconfirmed'
  | 'partly_confirmed'
  | 'caveat'
  | 'filled'
  | 'good';

export type Tone = 'ok' | 'warn' | 'fail';

/** What the server has said, where it was asked. */
export interface ServerWord {
  standing?: Check;
  relation?: RelationToRecord;
}

export interface PlainAnswer {
  situation: Situation;
  tone: Tone;
  title: WordKey;
  /** The verifier's own reasons and caveats, less what the other members say more plainly. */
  remarks: Finding[];
  /** The server's reason to doubt that this is the final file. */
  doubt?: Check;
  unchanged?: WordKey;
  signers: Signer[];
  vouchings: Vouching[];
  next: WordKey[];
}

// A list of what to leave out, so that a new kind of caveat is shown without a change here.
const SAID_PLAINLY = new Set<string>([
  'pdf_signed',
  'pdf_signed_by_claimed',
  'pdf_signed_by_partly_claimed',
  'pdf_unsigned',
  'vouched_for_by',
]);

export function plainAnswerOf(report: PdfReport, server: ServerWord = {}): PlainAnswer {
  const { standing } = server;
  // An erased record is a note, and casts no doubt on the file.
  const isInDoubt = standing?.state === 'warn' || standing?.state === 'fail';
  const situation = situationOf(report, isInDoubt, server.relation);
  // The names in a file that failed are nobody's word, and would only lend it weight.
  const people = report.verdict === 'invalid' ? [] : peopleOf(report);
  const signers = signersOf(people);
  return {
    situation,
    tone: toneFor(situation, report),
    title: `title.${camelCase(situation)}`,
    remarks: (report.headline_findings ?? []).filter((each) => !isSaidPlainly(each, people)),
    doubt: isInDoubt ? standing : undefined,
    unchanged: unchangedOf(report),
    signers,
    vouchings: vouchingsOf(people),
    next: stepsOf(situation, report),
  };
}

function isSaidPlainly(remark: Finding, people: PdfReport['signatures']): boolean {
  if (remark.code !== 'list_stale') return SAID_PLAINLY.has(remark.code);
  // Under the title it would seem to be about the document, so it stands beside who vouches.
  const { country } = remark.params;
  return people.some(({ trusted, trust_list }) => trusted && trust_list?.country === country);
}

const peopleOf = ({ signatures }: PdfReport): PdfReport['signatures'] =>
  signatures.filter(({ kind }) => kind === 'signature');

const says = ({ headline_findings = [] }: PdfReport, ...codes: Finding['code'][]): boolean =>
  headline_findings.some(({ code }) => codes.includes(code));

const wasAddedTo = (report: PdfReport): boolean =>
  says(report, 'caveat_fields_filled', 'caveat_annotations_added');

const hasOverlays = ({ signatures }: PdfReport): boolean =>
  signatures.some(({ overlays }) => overlays.length > 0);

/** The worst comes first. */
function situationOf(
  report: PdfReport,
  isInDoubt: boolean,
  relation: RelationToRecord | undefined,
): Situation {
  const { verdict, request } = report;
  const people = peopleOf(report);
  if (says(report, 'pdf_contradicts_bundle')) return 'wrong_bundle';
  if (verdict === 'invalid' || verdict === 'modified') return verdict;
  if (relation === 'unrelated') return 'other_file';
  if (verdict === 'unsupported' || verdict === 'unsigned') return verdict;
  if (request && request.signed < request.total) return 'unfinished';
  if (people.length === 0) return 'timestamped';
  const mayLackSignatures =
    request?.finished === false || says(report, 'request_record_unreadable');
  if (isInDoubt || relation === 'earlier' || mayLackSignatures) return 'in_doubt';
  if (people.every(({ trusted }) => !trusted)) return 'unconfirmed';
  if (people.some(({ trusted }) => !trusted)) return 'partly_confirmed';
  if (toneOf(report) !== 'ok') return 'caveat';
  return wasAddedTo(report) ? 'filled' : 'good';
}

function toneFor(situation: Situation, report: PdfReport): Tone {
  if (situation === 'other_file') return 'fail';
  return situation === 'in_doubt' ? 'warn' : toneOf(report);
}

function unchangedOf(report: PdfReport): WordKey | undefined {
  const { verdict, signatures } = report;
  if (verdict === 'unsigned') return undefined;
  if (verdict === 'modified') return 'unchanged.no';
  if (verdict !== 'valid') {
    const isAltered = signatures.some(({ checks }) => checks.cms.finding?.code === 'bytes_changed');
    return isAltered ? 'unchanged.no' : 'unchanged.unknown';
  }
  if (hasOverlays(report)) return 'unchanged.butCovered';
  if (says(report, 'field_shows_other_text', 'form_redraw_stopped'))
    return 'unchanged.butMisleading';
  if (wasAddedTo(report)) return 'unchanged.butAdded';
  const people = peopleOf(report);
  if (people.length === 0) return 'unchanged.sinceTimestamp';
  const grew = people.some(({ later_changes }) => !['none', 'ltv'].includes(later_changes));
  return grew ? 'unchanged.butSigned' : 'unchanged.yes';
}

function stepsOf(situation: Situation, report: PdfReport): WordKey[] {
  if (says(report, 'pdf_signature_removed')) return ['next.removed'];
  if (situation === 'unconfirmed' || situation === 'partly_confirmed') return ['next.unconfirmed'];
  const isUnconfirmed = report.verdict === 'valid' && peopleOf(report).some((one) => !one.trusted);
  const step = `next.${camelCase(situation)}` as const;
  return isUnconfirmed ? [step, 'next.unconfirmed'] : [step];
}
