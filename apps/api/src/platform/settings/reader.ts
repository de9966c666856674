import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { decodeSavedText, FreeSignError, messageOf } from '@freesign/crypto';

/** A comment, a `NAME=value`, or nothing. */
const KNOWN_LINE = /^(#.*|(export\s+)?[A-Z][A-Z0-9_]*\s*=.*|)$/;
/** A value whose quote is never closed, or is a word processor's. */
const MISQUOTED_LINE = /^\w[^=]*=\s*(?:(["'`])(?!.*\1)|[“”„‘’])/;
/** To Node's parser, the `#` of a colour would begin a comment. */
const HEX_COLOUR = /(?<=^(?:export\s+)?\w+_COLOR=)#\w+/;

/** Settings by name, as `process.env` holds them. */
export type Environment = Record<string, string | undefined>;

/** The error that stops a start. `problem` continues the sentence that `name` begins. */
export function wrongSetting(name: string, problem: string): FreeSignError {
  return new FreeSignError('invalid_setting', `${name} ${problem}`);
}

/** The `NAME=value` lines of a settings file. */
export function readSettingsFile(path: string): Environment {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw wrongSetting('The settings file', `cannot be read: ${messageOf(error)}`);
  }
  const text = decodeSavedText(bytes, `The settings file ${path}`);
  const lines = text.split('\n').map((line) => line.trim());
  checkLines(lines, path);

  const environment: Environment = {};
  for (const line of lines) {
    if (line === '' || line.startsWith('#')) continue;
    const assignment = line.replace(/\s*=\s*/, '=').replace(HEX_COLOUR, '"$&"');
    Object.assign(environment, parseEnv(assignment));
  }
  return environment;
}

/** Node's parser skips what it does not understand, which would leave a setting silently unset. */
function checkLines(lines: string[], path: string): void {
  const lineAt = (index: number): string => `Line ${index + 1} of ${path}`;
  const unknown = lines.findIndex((line) => !KNOWN_LINE.test(line));
  if (unknown !== -1) {
    throw wrongSetting(lineAt(unknown), 'is not NAME=value, with the name in capitals.');
  }
  const misquoted = lines.findIndex((line) => MISQUOTED_LINE.test(line));
  if (misquoted !== -1) {
    throw wrongSetting(lineAt(misquoted), 'needs plain quotes at both ends of its value, or none.');
  }
}

/** Typed access to the environment. No error repeats a value, since it may hold a password. */
export class SettingsReader {
  constructor(private readonly environment: Environment) {}

  /** Undefined for a setting that is absent or blank. */
  text(name: string): string | undefined {
    return this.environment[name]?.trim() || undefined;
  }

  /** The items between commas. */
  list(name: string): string[] {
    return (this.text(name) ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  }

  integer(name: string, fallback: number, least: number, most: number): number {
    const text = this.text(name) ?? String(fallback);
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw wrongSetting(name, `must be a whole number from ${least} to ${most}.`);
  }

  /** One of the choices, in any case. The first is the default. */
  choice<const Choice extends string>(
    name: string,
    choices: readonly [Choice, ...Choice[]],
  ): Choice {
    const text = this.text(name)?.toLowerCase() ?? choices[0];
    const chosen = choices.find((choice) => choice === text);
    if (chosen !== undefined) return chosen;
    throw wrongSetting(name, `must be one of: ${[...new Set(choices)].join(', ')}.`);
  }

  flag(name: string, fallback: boolean): boolean {
    const chosen = this.choice(name, [fallback ? 'on' : 'off', 'on', 'off', 'true', 'false']);
    return chosen === 'on' || chosen === 'true';
  }

  /** A URL with one of the schemes: the setting's value, or `text` where that is a part of it. */
  url(name: string, schemes: readonly string[], text = this.text(name)): string | undefined {
    if (text === undefined) return undefined;
    if (URL.canParse(text) && schemes.includes(new URL(text).protocol.slice(0, -1))) return text;
    const starts = schemes.map((scheme) => `${scheme}://`).join(' or ');
    throw wrongSetting(name, `must be a URL that starts with ${starts}.`);
  }

  /** The content of the file that a setting names. */
  file(name: string): Buffer | undefined {
    const path = this.text(name);
    if (path === undefined) return undefined;
    try {
      return readFileSync(path);
    } catch (error) {
      throw wrongSetting(name, `names a file that cannot be read: ${messageOf(error)}`);
    }
  }

  base64(name: string): Buffer | undefined {
    const text = this.text(name)?.replace(/\s/g, '');
    if (text === undefined) return undefined;
    if (!/^[A-Za-z0-9+/]+=*$/.test(text)) throw wrongSetting(name, 'must be base64.');
    return Buffer.from(text, 'base64');
  }
}
