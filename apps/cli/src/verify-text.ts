import { readableTime } from '@freesign/domain';
import {
  BUNDLE_TITLES,
  CHECK_TITLES,
  roleOf,
  signerOf,
  tally,
  type Check,
  type PdfReport,
  type RequestReport,
  type RoleReport,
  type SignatureReport,
} from '@freesign/verifier';

const checkLine = (title: string, { state, detail }: Check): string =>
  `  ${state.padEnd(4)}  ${title}: ${detail}`;

function roleLine(role: RoleReport): string {
  if (role.state === 'not_signed')
    return checkLine(roleOf(role), { state: 'warn', detail: 'Not signed' });
  const signer = `${role.signer_name ?? 'Unnamed'} <${role.signer_email ?? 'no address'}>`;
  if (role.state === 'foreign')
    return checkLine(roleOf(role), { state: 'fail', detail: `${signer}, not for this request` });
  const detail = role.trusted ? signer : `${signer}, as claimed`;
  return checkLine(roleOf(role), { state: role.trusted ? 'ok' : 'info', detail });
}

function requestLines({ signed, total, roles, breaches }: RequestReport): string[] {
  return [
    '',
    `Request: ${tally(signed, total)}`,
    ...roles.map(roleLine),
    ...breaches.map(({ description: detail }) => checkLine('Changed', { state: 'fail', detail })),
  ];
}

/** The headline has said so where the proof has run out. */
function lastingLines(lasting: PdfReport['proof_until']): string[] {
  if (!lasting || lasting.state === 'lapsed' || lasting.state === 'unknown') return [];
  return ['', `${lasting.detail} \`freesign extend\` renews it.`];
}

/** The verdict, but a valid file that still lacks signatures must not pass for a signed one. */
export function standingOf({ verdict, request }: Pick<PdfReport, 'verdict' | 'request'>): string {
  return verdict === 'valid' && request?.finished === false ? 'unfinished' : verdict;
}

/** The whole report on one file. Its first line is the plain answer. */
export function linesOf(report: PdfReport): string[] {
  const { verdict, headline, signatures, request, proof, statements, proof_until } = report;
  const described = (signature: SignatureReport): string[] => [
    '',
    [
      signerOf(signature),
      signature.signed_at && readableTime(signature.signed_at),
      signature.profile,
    ]
      .filter(Boolean)
      .join(', '),
    ...Object.entries(CHECK_TITLES).map(([name, title]) =>
      checkLine(title, signature.checks[name as keyof typeof CHECK_TITLES]),
    ),
    ...signature.changes.map(({ allowed, description }) =>
      checkLine('Afterwards', { state: allowed ? 'info' : 'fail', detail: description }),
    ),
  ];
  return [
    `${standingOf({ verdict, request }).toUpperCase()}: ${headline}`,
    ...lastingLines(proof_until),
    ...(request ? requestLines(request) : []),
    ...signatures.flatMap(described),
    ...(proof ? ['', `Proof: ${proof.detail}`] : []),
    ...Object.entries(proof?.checks ?? {}).map(([name, check]) =>
      checkLine(BUNDLE_TITLES[name as keyof typeof BUNDLE_TITLES], check),
    ),
    ...statements.flatMap((statement) => ['', statement]),
  ];
}
