import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Holds all that a run makes, and goes when the run ends. */
export const FOLDER = mkdtempSync(join(tmpdir(), 'freesign-bench-'));
process.on('exit', () => rmSync(FOLDER, { recursive: true, force: true }));

export interface Cost {
  seconds: number;
  megabytes: number;
}

/** A program and its arguments. */
type CommandLine = [program: string, ...parameters: string[]];

/** Runs Node so that it reports its peak memory. */
export const node = (...parameters: string[]): CommandLine => [
  process.execPath,
  '--require',
  resolve('bench/peers/peak-memory.cjs'),
  ...parameters,
];

/** Runs the Python that has pyHanko. */
export function python(...parameters: string[]): CommandLine {
  if (!existsSync('.tools/venv/bin/pyhanko'))
    throw new Error('pyHanko runs beside us here. Install it with: bash .ci/tools');
  return ['.tools/venv/bin/python', '-W', 'ignore', ...parameters];
}

/** A whole process, from its start to its end. It reports its own peak memory. */
export async function costOf(
  [program, ...parameters]: CommandLine,
  attend?: (child: ChildProcessWithoutNullStreams) => unknown,
): Promise<Cost> {
  const started = performance.now();
  const child = spawn(program, parameters);
  let output = '';
  child.stderr.on('data', (text: Buffer) => {
    output += text.toString();
  });
  child.stdout.resume();
  attend?.(child);
  const [status] = (await once(child, 'close')) as [number];
  if (status !== 0) throw new Error(`${parameters.join(' ')} failed:\n${output}`);
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(/VmHWM:\s*(\d+)/.exec(output)?.[1]) / 1000,
  };
}

/** The value that this share of the values lies below: 0.5 gives the median. */
export function quantile(values: readonly number[], share: number): number {
  const index = Math.min(values.length - 1, Math.floor(values.length * share));
  return values.toSorted((a, b) => a - b)[index] ?? NaN;
}

/**
 * The median time and the highest memory of each contender. They take turns, so that a slow moment
 * hits all alike.
 */
export async function race<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => Promise<Cost>>,
): Promise<Record<Name, Cost>> {
  const entries = Object.entries<() => Promise<Cost>>(contenders).map(([name, run]) => ({
    name,
    run,
    costs: [] as Cost[],
  }));
  for (let round = 0; round < rounds; round++)
    for (const { run, costs } of entries) costs.push(await run());
  const summary = (costs: Cost[]): Cost => ({
    seconds: quantile(
      costs.map(({ seconds }) => seconds),
      0.5,
    ),
    megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries(entries.map(({ name, costs }) => [name, summary(costs)])) as Record<
    Name,
    Cost
  >;
}

/** A cost as a table's cell. */
export const shown = (cost: Cost | undefined): string =>
  cost ? `${cost.seconds.toFixed(2)} s, ${Math.round(cost.megabytes)} MB` : 'not run';

/** Prints a Markdown table. */
export function table(header: string[], ...rows: (string | number)[][]): void {
  console.log(
    [
      '',
      ...[header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`),
      '',
    ].join('\n'),
  );
}

/** Prints a figure beside its goal, and whether that is met. */
export function goal(
  what: string,
  value: number,
  relation: 'at most' | 'at least',
  bound: number,
): void {
  const isMet = relation === 'at most' ? value <= bound : value >= bound;
  const outcome = `goal: ${relation} ${bound}, ${isMet ? 'met' : 'NOT MET'}`;
  console.log(`- ${what}: ${Number(value.toPrecision(3))} (${outcome})`);
}
