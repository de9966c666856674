import { readFileSync } from 'node:fs';
import { FreeSignError, messageOf } from '@freesign/crypto';
import { PERCENT_ENCODE, withEncodedLogin } from './url-login.ts';

/** Settings by name, as `process.env` holds them. */
export type Environment = Record<string, string | undefined>;

/** The error that stops a start. `problem` continues the sentence that `name` begins. */
export function wrongSetting(name: string, problem: string): FreeSignError {
  return new FreeSignError('invalid_setting', `${name} ${problem}`);
}

/** The URL with its login percent-encoded, so that every library reads the same password. */
export function unambiguousUrl(name: string, url: string): string {
  const encoded = withEncodedLogin(url);
  if (encoded !== undefined) return encoded;
  throw wrongSetting(name, `can be read in more than one way. ${PERCENT_ENCODE}`);
}

/** Typed access to the environment. No error repeats a value, since it may hold a password. */
export class SettingsReader {
  constructor(private readonly environment: Environment) {}

  /** Undefined for a setting that is absent or blank. */
  text(name: string): string | undefined {
    return this.environment[name]?.trim() || undefined;
  }

  /** The names that have a value, whether or not they are settings. */
  givenNames(): string[] {
    return Object.keys(this.environment).filter((name) => this.text(name) !== undefined);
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
    const url = unambiguousUrl(name, text);
    if (URL.canParse(url) && schemes.includes(new URL(url).protocol.slice(0, -1))) return url;
    const starts = schemes.map((scheme) => `${scheme}://`).join(' or ');
    const advice = this.text(name)?.includes('@') ? ` ${PERCENT_ENCODE}` : '';
    throw wrongSetting(name, `must be a URL that starts with ${starts}.${advice}`);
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
