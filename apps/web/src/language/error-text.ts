import { FreeSignError, messageOf, type ErrorParams } from '@freesign/crypto';
import { isolate, type Catalogue } from '@freesign/messages';
import type { Finding } from '@freesign/verifier';
import { createTranslator } from 'use-intl/core';
import { errorKeyOf, type ErrorMessages } from './error-keys.ts';

/** A page's own refusal, whose message is already in the reader's language. */
export class TranslatedError extends FreeSignError {}

export interface Reader {
  locale: string;
  messages: ErrorMessages & Pick<Catalogue, 'invited'>;
  findingText: (...findings: Finding[]) => string;
}

/** An error, or a warning in its shape. */
interface Described {
  name?: unknown;
  code?: unknown;
  message?: unknown;
  params?: ErrorParams;
}

type Values = Record<string, string | number>;

/** The bundler's failure to fetch a script. */
const NOT_LOADED: Described = { code: 'unreachable', params: { reason: 'not_loaded' } };

/** The labels that a prepared file stores in English, and that pages show translated. */
const TYPE_BY_DEFAULT_LABEL = new Map<unknown, keyof Catalogue['invited']['defaultLabels']>([
  ['Signature', 'signature'],
  ['Initials', 'initials'],
  ['Name', 'name'],
  ['Date signed', 'date'],
  ['Text', 'text'],
  ['Checkbox', 'checkbox'],
  ['Choice', 'radio'],
]);

const MAX_LISTED = 12;
const MAX_QUOTED = 80;

/**
 * English at the end of a translated text lies between these two, where `ErrorText` finds it. They
 * are invisible, and keep it left to right where it is shown as a plain string.
 */
export const ENGLISH_START = '\u2066\u2063';
export const ENGLISH_END = '\u2069';

/** The sentence that the API and the libraries give. */
export function englishOf(error: unknown): string {
  const { message } = Object(error) as Described;
  return typeof message === 'string' ? message : messageOf(error);
}

/**
 * An error in the reader's language. Parameters fill its message, and a few have their own use:
 *
 * - `reason` chooses among a code's messages, and `cause` is a code that says more than its own.
 * - `about` names the sentence that goes around it, which says which field or person it concerns.
 * - `findings` are the verifier's, and `detail` is technical English. Both follow the message.
 */
export function errorText(error: unknown, reader: Reader): string {
  if (error instanceof TranslatedError) return error.message;
  const described = Object(error) as Described;
  const { code, params = {} } = described.name === 'ChunkLoadError' ? NOT_LOADED : described;
  try {
    const text = typeof code === 'string' ? translate(code, params, reader) : undefined;
    if (text !== undefined) return withEnglish(text, params.detail);
  } catch {
    // A server of another version may leave out what the message names. Its English has it all.
  }
  const { errors } = reader.messages;
  return withEnglish(errors.general, englishOf(error));
}

function translate(code: string, params: ErrorParams, reader: Reader): string | undefined {
  const { locale, messages, findingText } = reader;
  const { cause, reason, about, findings } = params;
  const key = errorKeyOf(messages, textOrNot(cause) ?? code, textOrNot(reason));
  if (key === undefined) return undefined;
  const t = createTranslator({
    locale,
    messages,
    onError: (failure) => {
      throw failure;
    },
  }) as unknown as (key: string, values: Values) => string;
  const values = valuesOf(params, locale);
  const type = TYPE_BY_DEFAULT_LABEL.get(params.label);
  if (type) values.label = messages.invited.defaultLabels[type];
  const found = Array.isArray(findings) ? findingText(...(findings as Finding[])) : '';
  const problem = `${t(key, values)} ${found}`.trim();
  return typeof about === 'string' ? t(`errors.about.${about}`, { ...values, problem }) : problem;
}

const textOrNot = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

function withEnglish(text: string, english: unknown): string {
  if (typeof english !== 'string' || english === '') return text;
  return `${text} ${ENGLISH_START}${withoutControls(english)}${ENGLISH_END}`;
}

function valuesOf(params: ErrorParams, locale: string): Values {
  const values: Values = {};
  for (const [name, value] of Object.entries(params)) {
    if (typeof value === 'number') values[name] = value;
    else if (typeof value === 'string') values[name] = quoted(value);
    else if (Array.isArray(value) && name !== 'findings') values[name] = listed(value, locale);
  }
  const { kind, seconds, date } = params;
  if (typeof kind === 'string') values.kind = kind;
  if (typeof seconds === 'number') values.wait = waitOf(seconds, locale);
  if (typeof date === 'string')
    values.date = new Intl.DateTimeFormat(locale, { dateStyle: 'long' }).format(new Date(date));
  return values;
}

const withoutControls = (text: string): string => text.replace(/[\u202a-\u202e\u2066-\u2069]/g, '');

/** A user's text, which cannot reorder the sentence. Some labels are whole paragraphs. */
function quoted(text: string): string {
  const characters = [...withoutControls(text)];
  const shown = characters.slice(0, MAX_QUOTED).join('');
  return isolate(characters.length > MAX_QUOTED ? `${shown}…` : shown);
}

function listed(items: unknown[], locale: string): string {
  const shown = items.slice(0, MAX_LISTED).map((item) => quoted(String(item)));
  if (items.length > MAX_LISTED) shown.push('…');
  return new Intl.ListFormat(locale).format(shown) || '–';
}

/** Rounded up, so that whoever waits that long is let through. */
function waitOf(seconds: number, locale: string): string {
  const relative = new Intl.RelativeTimeFormat(locale);
  if (seconds > 90 * 60) return relative.format(Math.ceil(seconds / 3600), 'hour');
  if (seconds > 90) return relative.format(Math.ceil(seconds / 60), 'minute');
  return relative.format(seconds, 'second');
}
