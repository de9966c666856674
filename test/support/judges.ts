// Other people's tools. `.ci/run` installs them.
import { execFile, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { newFolder, saved } from './files.ts';

export const pythonTool = (name) => resolve('.tools/venv/bin', name);

/** Resolves whatever the exit status is, but not if the tool is missing. */
export function tool(program, parameters, options = {}) {
  return promisify(execFile)(program, parameters, { maxBuffer: 2 ** 28, ...options }).then(
    (result) => ({ ...result, status: 0 }),
    (error) =>
      typeof error.code === 'number'
        ? { stdout: error.stdout, stderr: error.stderr, status: error.code }
        : Promise.reject(error),
  );
}

const scripts = new Map();

/** A line of JSON in, and one out. The script stays running, since Python takes a second to load its libraries. */
export async function python(script, input) {
  if (!scripts.has(script)) {
    const child = spawn(pythonTool('python'), ['-W', 'ignore', resolve('test/support', script)]);
    cleanUps.push(() => child.stdin.end());
    scripts.set(script, {
      child,
      lines: createInterface(child.stdout)[Symbol.asyncIterator](),
      errors: child.stderr.toArray(),
    });
  }
  const { child, lines, errors } = scripts.get(script);
  child.stdin.write(`${JSON.stringify(input)}\n`);
  const { value, done } = await lines.next();
  if (done) throw new Error((await errors).join(''));
  return JSON.parse(value);
}

/** For each file, what pyHanko says of each signature. */
export const pyHanko = (ca, ...files) =>
  python('pyhanko_judge.py', {
    ca,
    files: files.map((file) => (typeof file === 'string' ? { path: file } : file)),
  });

export const FLAWLESS = {
  intact: true,
  valid: true,
  trusted: true,
  timestamped: true,
  changes: 'LTA_UPDATES',
  allowed: true,
};

/** Only an original that pyHanko itself cannot open excuses its signed copy. */
export async function expectPyHankoAccepts(ca, files) {
  const verdicts = await pyHanko(ca, ...files.map(({ path, password }) => ({ path, password })));
  for (const [i, { original, password }] of files.entries()) {
    const [unreadable] = verdicts[i][0].error
      ? (await pyHanko(ca, { path: original, password }))[0]
      : [];
    expect({ original, verdict: verdicts[i] }).toMatchObject({ verdict: [unreadable ?? FLAWLESS] });
  }
}

export async function pdfsig(path, password) {
  const { stdout } = await tool('pdfsig', [
    '-nocert',
    ...(password ? ['-upw', password] : []),
    path,
  ]);
  return [...stdout.matchAll(/Signature Validation: (.*)/g)].map(([, verdict]) => verdict);
}

/** The last signature's CMS, and the bytes that it covers. */
export function lastSignature(pdf) {
  const text = pdf.toString('latin1');
  const ranges = [...text.matchAll(/\/ByteRange ?\[0 (\d+) (\d+) (\d+)/g)];
  const [, first, second, length] = ranges
    .map((match) => match.map(Number))
    .sort((a, b) => b[1] - a[1])[0];
  const padded = Buffer.from(text.slice(first + 1, second - 1), 'hex');
  return {
    cms: padded.subarray(0, 4 + padded.readUInt16BE(2)),
    covered: Buffer.concat([pdf.subarray(0, first), pdf.subarray(second, second + length)]),
    gap: [first, second],
  };
}

export async function opensslVerifies(pdf, ca) {
  const { cms, covered } = lastSignature(pdf);
  const inputs = [
    '-in',
    saved(cms),
    '-content',
    saved(covered),
    '-CAfile',
    ca,
    '-out',
    '/dev/null',
  ];
  return (
    await tool('openssl', [
      'cms',
      '-verify',
      '-binary',
      '-inform',
      'DER',
      '-purpose',
      'any',
      ...inputs,
    ])
  ).stderr.trim();
}

export const textOf = async (path, ...parameters) =>
  (await tool('pdftotext', [...parameters, path, '-'])).stdout;

/** A page as Poppler shows it, in grey. */
export async function render(path, page = 1, password) {
  const target = join(newFolder(), 'page');
  const range = ['-f', String(page), '-l', String(page), ...(password ? ['-upw', password] : [])];
  await tool('pdftoppm', [
    '-gray',
    '-cropbox',
    '-singlefile',
    '-scale-to',
    '1000',
    ...range,
    path,
    target,
  ]);
  const file = readFileSync(`${target}.pgm`);
  const [, width, height] = /^P5\s(\d+) (\d+)/.exec(file.toString('latin1', 0, 30)).map(Number);
  return { width, height, pixels: file.subarray(-width * height) };
}

/** Where two renderings differ, from 0 to 1; how much of that lies in its left and right thirds; and how much ink was there before. */
export function difference(before, after) {
  const { width, height } = before;
  const changed = [...before.pixels.keys()]
    .filter((i) => Math.abs(before.pixels[i] - after.pixels[i]) > 40)
    .map((i) => [i % width, Math.floor(i / width)]);
  const extent = (axis) =>
    changed.reduce(
      ([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])],
      [Infinity, 0],
    );
  const [[left, right], [top, bottom]] = [extent(0), extent(1)];
  const third = (right - left) / 3;
  return {
    left: left / width,
    top: top / height,
    right: (right + 1) / width,
    bottom: (bottom + 1) / height,
    inkAtLeft: changed.filter(([x]) => x < left + third).length,
    inkAtRight: changed.filter(([x]) => x > right - third).length,
    covered: before.pixels.filter(
      (grey, i) =>
        grey < 100 &&
        i % width >= left &&
        i % width <= right &&
        i / width >= top &&
        i / width <= bottom,
    ).length,
  };
}
