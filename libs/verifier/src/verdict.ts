import type { PdfReport, ProofReport, SignatureReport, Verdict } from './report.ts';

/** The checks whose failure makes a file invalid. An OpenTimestamps proof only adds to the others. */
const DECISIVE = ['cms', 'chain', 'timestamp', 'evidence', 'receipt'] as const;

const failureOf = ({ checks }: SignatureReport): string | undefined =>
  DECISIVE.map((name) => checks[name]).find(({ state }) => state === 'fail')?.detail;
const harmTo = ({ changes }: SignatureReport): string | undefined =>
  changes.find(({ allowed }) => !allowed)?.description;

export function conclusionOf(
  signatures: readonly SignatureReport[],
  proof: ProofReport | null,
): Pick<PdfReport, 'verdict' | 'headline'> {
  const verdict = verdictOf(signatures);
  const failure = Object.values(proof?.checks ?? {}).find(({ state }) => state === 'fail');
  if (!failure || verdict === 'invalid')
    return { verdict, headline: headlineOf(verdict, signatures) };
  return {
    verdict: 'invalid',
    headline: `This PDF and this proof bundle do not hold together. ${failure.detail}`,
  };
}

function verdictOf(signatures: readonly SignatureReport[]): Verdict {
  if (signatures.length === 0) return 'unsigned';
  if (signatures.some(failureOf)) return 'invalid';
  if (signatures.some(harmTo)) return 'modified';
  return signatures.every(({ intact }) => intact) ? 'valid' : 'unsupported';
}

function nameOf({ signer_name, sealed_for, field }: SignatureReport): string {
  return `“${signer_name ?? field}”${sealed_for ? ` (for “${sealed_for}”)` : ''}`;
}

function listOf(signatures: readonly SignatureReport[]): string {
  const names = [...new Set(signatures.map(nameOf))];
  const shown = names.length > 5 ? [...names.slice(0, 4), `${names.length - 4} others`] : names;
  return new Intl.ListFormat('en-GB').format(shown);
}

function headlineOf(verdict: Verdict, signatures: readonly SignatureReport[]): string {
  const first = (test: (signature: SignatureReport) => unknown): SignatureReport =>
    signatures.find(test)!;
  const the = (signature: SignatureReport): string =>
    `${signature.kind} ${signature.signer_name ? 'in the name of' : 'in the field'} ${nameOf(signature)}`;
  if (verdict === 'unsigned') return 'This PDF has no digital signature.';
  if (verdict === 'invalid')
    return `Do not rely on this PDF: the ${the(first(failureOf))} does not hold. ${failureOf(first(failureOf))}`;
  if (verdict === 'modified')
    return `This PDF was changed after the ${the(first(harmTo))}. ${harmTo(first(harmTo))}`;
  if (verdict === 'valid') return [validWords(signatures), ...caveatsOf(signatures)].join(' ');
  const unchecked = first(({ intact }) => !intact);
  return `The ${the(unchecked)} cannot be checked here. ${unchecked.checks.cms.detail}`;
}

function validWords(signatures: readonly SignatureReport[]): string {
  const people = signatures.filter(({ kind }) => kind === 'signature');
  if (people.length === 0)
    return `Nobody has signed this PDF, but it is unchanged since it was timestamped${signatures.every(({ trusted }) => trusted) ? '' : ', by an authority that you do not trust'}.`;
  const unknown = people.filter(({ trusted }) => !trusted);
  if (unknown.length === 0) return `This is the document that ${listOf(people)} signed.`;
  const claims =
    unknown.length === people.length
      ? new Set(people.map(nameOf)).size > 1
        ? 'those names are only claims'
        : 'that name is only a claim'
      : `${listOf(unknown)} is only a claim`;
  return `This is the document that was signed in the name of ${listOf(people)}, but ${claims}: no issuer that you trust vouches for it.`;
}

function caveatsOf(signatures: readonly SignatureReport[]): string[] {
  const later = signatures.flatMap(({ changes }) => changes);
  const overlays = [...new Set(signatures.flatMap((signature) => signature.overlays))];
  return [
    later.some(
      ({ kind, description }) =>
        kind === 'form_or_signatures' &&
        !/^(A signature was added|The field “.*” was added\.$)/.test(description),
    ) && 'Form fields were filled in after a signature.',
    later.some(({ kind }) => kind === 'annotations') &&
      'Annotations were added later, as its certification allows.',
    ...overlays.slice(0, 3),
    overlays.length > 3 && `${overlays.length - 3} more such fields were found.`,
    signatures.some(({ checks }) => checks.evidence.state === 'warn') &&
      'An evidence record could not be fully tied to this file.',
    signatures.some(({ checks }) => checks.cms.state === 'warn') &&
      'A signature uses an algorithm that is weak today.',
  ].filter((caveat) => caveat !== false);
}
