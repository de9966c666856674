import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { decodeSavedText, FreeSignError, messageOf } from '@freesign/crypto';

export type Environment = Record<string, string | undefined>;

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
  const lines = decodeSavedText(bytes, `The settings file ${path}`)
    .split('\n')
    .map((line) => line.trim());
  // Node's parser skips what it does not understand, which would leave a setting silently unset.
  const odd = lines.findIndex((line) => !/^(#.*|(export\s+)?[A-Z][A-Z0-9_]*\s*=.*|)$/.test(line));
  if (odd !== -1)
    throw wrongSetting(
      `Line ${odd + 1} of ${path}`,
      'is not NAME=value, with the name in capitals.',
    );
  const misquoted = lines.findIndex((line) => /^\w[^=]*=\s*(?:(["'`])(?!.*\1)|[“”„‘’])/.test(line));
  if (misquoted !== -1)
    throw wrongSetting(
      `Line ${misquoted + 1} of ${path}`,
      'needs plain quotes at both ends of its value, or none.',
    );
  return Object.assign(
    {},
    ...lines
      .filter((line) => /^\w/.test(line))
      .map((line) => parseEnv(line.replace(/\s*=\s*/, '='))),
  ) as Environment;
}

/** Typed access to the environment. A value is never repeated in an error, since it may hold a password. */
export class SettingsReader {
  constructor(private readonly environment: Environment) {}

  text(name: string): string | undefined {
    return this.environment[name]?.trim() || undefined;
  }

  list(name: string): string[] {
    return (this.text(name) ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  }

  integer(name: string, fallback: number, least: number, most: number): number {
    const text = this.text(name) ?? String(fallback);
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw wrongSetting(name, `must be a whole number from ${least} to ${most}.`);
  }

  choice<const Choice extends string>(
    name: string,
    choices: readonly [Choice, ...Choice[]],
  ): Choice {
    const text = this.text(name)?.toLowerCase() ?? choices[0];
    if (choices.includes(text as Choice)) return text as Choice;
    throw wrongSetting(name, `must be one of: ${[...new Set(choices)].join(', ')}.`);
  }

  flag(name: string, fallback: boolean): boolean {
    return ['on', 'true'].includes(
      this.choice(name, fallback ? ['on', 'off', 'true', 'false'] : ['off', 'on', 'true', 'false']),
    );
  }

  url(name: string, schemes: readonly string[], text = this.text(name)): string | undefined {
    if (text === undefined) return undefined;
    if (URL.canParse(text) && schemes.includes(new URL(text).protocol.slice(0, -1))) return text;
    throw wrongSetting(
      name,
      `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}.`,
    );
  }

  /** The content of the file that a setting names. */
  file(name: string): Buffer | undefined {
    const path = this.text(name);
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw wrongSetting(name, `names a file that cannot be read: ${messageOf(error)}`);
    }
  }

  base64(name: string): Buffer | undefined {
    const text = this.text(name)?.replace(/\s/g, '');
    if (text !== undefined && !/^[A-Za-z0-9+/]+=*$/.test(text))
      throw wrongSetting(name, 'must be base64.');
    return text === undefined ? undefined : Buffer.from(text, 'base64');
  }
}
