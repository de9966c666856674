import { FreeSignError, hasCode, messageOf } from '@freesign/crypto';
import type { PdfReport } from '@freesign/verifier';
import { print, printJson, say } from './terminal.ts';
import { issuerHint } from './verify-trust.ts';

/** A file's report, held against what the user asked of it. */
export interface Judgement {
  report: PdfReport;
  /** The exit status that this file would give alone. */
  status: number;
  /** The verdict, or the way in which a valid file falls short. */
  standing: string;
}

interface Outcome {
  file: string;
  status: number;
  standing: string;
  sentence: string;
  /** What `--json` prints for this file alone. */
  answer: PdfReport | { error: string; message: string };
}

type Judge = (path: string) => Promise<Judgement>;

/** The longest standing, "unsupported", and a gap. */
const COLUMN = 13;

/** Prints an answer for each file, and returns the worst exit status. */
export async function verifySeveral(
  paths: readonly string[],
  judge: Judge,
  { json, trust }: { json?: boolean; trust?: string[] },
): Promise<number> {
  const outcomes: Outcome[] = [];
  for (const path of paths) {
    const outcome = await outcomeOf(path, judge);
    outcomes.push(outcome);
    if (!json) print(...blockOf(outcome));
  }
  const reports = outcomes.flatMap(({ answer }) => ('verdict' in answer ? [answer] : []));
  if (json)
    printJson(
      outcomes.map(({ file, status, answer }) => ({ file, exit_status: status, ...answer })),
    );
  else print('', summaryOf(outcomes));
  // Not among the results, where only a verdict begins a line.
  if (!json) say(...issuerHint(reports, { trust }));
  // A file that was tampered with matters more than one that cannot be judged.
  return [1, 2].find((worst) => outcomes.some(({ status }) => status === worst)) ?? 0;
}

async function outcomeOf(file: string, judge: Judge): Promise<Outcome> {
  try {
    const { report, status, standing } = await judge(file);
    return { file, status, standing, sentence: report.headline, answer: report };
  } catch (error) {
    const message = messageOf(error);
    const hint = hasCode(error, 'pdf_password_required') ? ' Give it with --password.' : '';
    const answer = { error: error instanceof FreeSignError ? error.code : 'unexpected', message };
    return { file, status: 2, standing: 'unreadable', sentence: message + hint, answer };
  }
}

/** Only our own word begins a line, so that no file's name can pass for a verdict. */
function blockOf({ file, standing, sentence }: Outcome): string[] {
  return [standing.toUpperCase().padEnd(COLUMN) + file, ' '.repeat(COLUMN) + sentence];
}

function summaryOf(outcomes: readonly Outcome[]): string {
  const counts = new Map<string, number>();
  for (const { standing } of outcomes) counts.set(standing, (counts.get(standing) ?? 0) + 1);
  const parts = [...counts].map(([standing, count]) => `${count} ${standing}`);
  return `${outcomes.length} ${outcomes.length === 1 ? 'file' : 'files'}: ${parts.join(', ')}.`;
}
