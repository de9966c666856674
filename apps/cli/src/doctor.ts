// `freesign doctor`: the findings about each service, as a report or as JSON.
import { examine, type ServiceFinding } from '@freesign/api';
import { FreeSignError } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import { environmentOf, type SettingsOption } from './serve.ts';
import { print, printJson, say } from './terminal.ts';

export type DoctorFlags = SettingsOption & { json?: boolean; mailTo?: string };

const LABELS = { ok: 'ok', warn: 'WARN', fail: 'FAIL' };
const LABEL_WIDTH = 6;
const WIDEST = 100;
const NARROWEST_TEXT = 40;

/** Breaks between words only, so that a path or an address can be copied. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

function linesOf(
  { state, service, says, setting, remedy }: ServiceFinding,
  indent: number,
): string[] {
  const advice = [setting && `Setting: ${setting}`, remedy && `To do: ${remedy}`];
  const paragraphs = [says, ...(state === 'ok' ? [] : advice)];
  // A pipe gets whole sentences, which can be searched.
  const { isTTY, columns } = process.stdout;
  const width = isTTY ? Math.max(Math.min(columns, WIDEST) - indent, NARROWEST_TEXT) : Infinity;
  const head = LABELS[state].padEnd(LABEL_WIDTH) + service;
  return paragraphs
    .flatMap((text) => (text ? wrap(text, width) : []))
    .map((line, index) => (index === 0 ? head : '').padEnd(indent) + line);
}

function summaryOf(findings: ServiceFinding[]): string {
  const count = (state: ServiceFinding['state'], noun: string): string => {
    const { length } = findings.filter((finding) => finding.state === state);
    return `${length || 'no'} ${noun}${length === 1 ? '' : 's'}`;
  };
  return `Found ${count('fail', 'failure')} and ${count('warn', 'warning')}.`;
}

function addressOf(text: string): string {
  try {
    return normalizeEmail(text);
  } catch {
    throw new FreeSignError('invalid_email', '--mail-to needs one address, like you@example.com.');
  }
}

export async function doctor(flags: DoctorFlags): Promise<void> {
  process.exitCode = 2;
  const mailTo = flags.mailTo === undefined ? undefined : addressOf(flags.mailTo);
  const environment = environmentOf(flags);
  if (process.stderr.isTTY) say('Trying each service. One that is silent can take a minute.');
  const findings = await examine(environment, { mailTo });
  const ok = findings.every(({ state }) => state !== 'fail');
  if (flags.json) {
    printJson({ version: 1, ok, findings });
  } else {
    const indent = LABEL_WIDTH + Math.max(...findings.map(({ service }) => service.length)) + 2;
    print(...findings.flatMap((finding) => linesOf(finding, indent)), '', summaryOf(findings));
  }
  // The client of a service that never answered may still be waiting for it.
  process.stdout.write('', () => process.exit(ok ? 0 : 1));
}
