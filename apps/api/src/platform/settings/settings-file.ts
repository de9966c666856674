import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { decodeSavedText, messageOf } from '@freesign/crypto';
import { wrongSetting, type Environment } from './reader.ts';

const ASSIGNMENT = /^(?:export\s+)?(?<name>[A-Z][A-Z0-9_]*)\s*=(?<value>.*)$/s;
/** Word processors' quotes too, so that they are refused and not taken for text. */
const OPENING_QUOTE = /^["'`“”„‘’]/;
const QUOTED = /^(?<quoted>"[^"]*"|'[^']*'|`[^`]*`)\s*(#.*)?$/;
/** Settings in which " #4" is more likely text than a comment, and a cut value may be sealed. */
const FREE_TEXT = /_(NAME|ADDRESS|CONTACT|PASSWORD|SECRET)$/;

type Warn = (warning: string) => void;

/** The `NAME=value` lines of a settings file. No part of a value is dropped in silence. */
export function readSettingsFile(path: string, warn: Warn = console.warn): Environment {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw wrongSetting('The settings file', `cannot be read: ${messageOf(error)}`);
  }
  const lines = decodeSavedText(bytes, `The settings file ${path}`).split('\n');
  const environment: Environment = {};
  for (const [index, line] of lines.map((each) => each.trim()).entries()) {
    if (line === '' || line.startsWith('#')) continue;
    const where = `Line ${index + 1} of ${path}`;
    const { name, value = '' } = ASSIGNMENT.exec(line)?.groups ?? {};
    if (!name) throw wrongSetting(where, 'is not NAME=value, with the name in capitals.');
    environment[name] = OPENING_QUOTE.test(value.trim())
      ? quotedValue(value.trim(), where)
      : bareValue(name, value, where, warn);
  }
  return environment;
}

function quotedValue(value: string, where: string): string | undefined {
  const quoted = QUOTED.exec(value)?.groups?.quoted;
  if (quoted) return parseEnv(`VALUE=${quoted}`).VALUE;
  throw wrongSetting(
    where,
    'needs plain quotes at both ends of its value, or none. Between them, use another kind.',
  );
}

/** As in a shell, a # begins a comment only after a space. */
function bareValue(name: string, text: string, where: string, warn: Warn): string {
  const value = name.endsWith('_COLOR') ? text.trim() : text;
  const comment = value.search(/\s#/);
  if (comment === -1) return value.trim();
  const remedy = 'Put the value in quotes, with the # inside them if it belongs to it.';
  if (FREE_TEXT.test(name) && /^\s#\S/.test(value.slice(comment))) {
    throw wrongSetting(where, `has a # that may be part of ${name}, or a comment. ${remedy}`);
  }
  warn(`${where}: ${name} ends before the #, and the rest is taken for a comment. ${remedy}`);
  return value.slice(0, comment).trim();
}
