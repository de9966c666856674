import { createInterface, type Interface } from 'node:readline';
import { printable } from '@freesign/domain';

/**
 * Talk goes to standard error, so that standard output holds only the result. Others' text cannot
 * move the cursor.
 */
export function say(...lines: string[]): void {
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Writes a command's result, to standard output. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** A line that is rewritten in place, for work that has gone on for a while, on a terminal. */
function statusLine(): (text: string) => void {
  const started = Date.now();
  return (text) => {
    if (process.stderr.isTTY && Date.now() - started > 300) process.stderr.write(`\r\x1b[K${text}`);
  };
}

/** Shows how far long work has come, in percent. */
export function progress(label: string): (done: number, total: number) => void {
  const show = statusLine();
  return (done, total) => show(done < total ? `${label} ${Math.floor((100 * done) / total)}%` : '');
}

/** For work whose total is not known. */
export function counting<Result>(
  label: string,
  work: (onProgress: (count: number) => void) => Promise<Result>,
): Promise<Result> {
  const show = statusLine();
  return work((count) => show(`${label} ${count}`)).finally(() => show(''));
}

/** Questions answered on standard input, a line each, whether that is a person or a pipe. */
export class Questions {
  private reader?: { input: Interface; lines: AsyncIterator<string, undefined> };

  tell(line: string): void {
    say(line);
  }

  /** Undefined once the input has ended. */
  async ask(question: string): Promise<string | undefined> {
    process.stderr.write(`${question}${process.stdin.isTTY ? ' ' : '\n'}`);
    if (!this.reader) {
      const input = createInterface({ input: process.stdin, terminal: false });
      this.reader = { input, lines: input[Symbol.asyncIterator]() };
    }
    return (await this.reader.lines.next()).value?.trim();
  }

  close(): void {
    this.reader?.input.close();
    if (this.reader) process.stdin.destroy();
  }
}

/** Whoever answers a command's questions: the terminal, or the demo in its place. */
export type Asker = Pick<Questions, 'ask' | 'tell' | 'close'>;

/** JSON.stringify leaves some characters that terminals act on, so those are escaped too. */
export function printJson(value: unknown): void {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(value, null, 2);
  process.stdout.write(`${json.replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escape)}\n`);
}
