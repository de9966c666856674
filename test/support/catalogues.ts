// What must hold of the message catalogues.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';

function flattened(prefix, value) {
  if (typeof value === 'string') return [[prefix, value]];
  return Object.entries(value).flatMap(([key, inner]) => flattened(`${prefix}.${key}`, inner));
}

/** A language's messages, by their full keys. */
export function messagesIn(language) {
  const folder = join('libs/messages/catalogues', language);
  return Object.fromEntries(
    readdirSync(folder).flatMap((name) =>
      flattened(basename(name, '.json'), JSON.parse(readFileSync(join(folder, name), 'utf8'))),
    ),
  );
}

function elementsOf(elements) {
  return elements.flatMap((element) => [
    element,
    ...elementsOf(element.children ?? []),
    ...Object.values(element.options ?? {}).flatMap(({ value }) => elementsOf(value)),
  ]);
}

/** One language may inflect or choose by a value that another only prints. */
function placeholderOf({ type, value }) {
  if (type === TYPE.literal || type === TYPE.pound) return [];
  if (type === TYPE.tag) return [`<${value}>`];
  return type === TYPE.date || type === TYPE.time ? [`{${value}, date}`] : [`{${value}}`];
}

const FORMS = ['zero', 'one', 'two', 'few', 'many', 'other'];
const EXACT = { zero: '=0', one: '=1', two: '=2' };

function pluralFaults(language, { options, pluralType }) {
  const rules = new Intl.PluralRules(language, { type: pluralType });
  // Leaves out the form that Spanish, French, Italian and Portuguese have for whole millions.
  const needed = new Set(Array.from({ length: 200 }, (_, count) => rules.select(count)));
  return [
    ...[...needed]
      .filter((form) => !options[form] && !options[EXACT[form]])
      .map((form) => `lacks the form ${form}`),
    ...Object.keys(options)
      .filter((form) => !FORMS.includes(form) && !form.startsWith('='))
      .map((form) => `has the unknown form ${form}`),
  ];
}

const casesOf = (elements, name) =>
  elements
    .filter(({ type, value }) => type === TYPE.select && value === name)
    .flatMap(({ options }) => Object.keys(options));

/** A case that is misspelt or left out would show the `other` sentence, which may say the opposite. */
function selectFaults(name, elements, source) {
  const [cases, known] = [casesOf(elements, name), casesOf(source, name)];
  if (!known.length) return [];
  return [
    ...cases.filter((each) => !known.includes(each)).map((each) => `has the unknown case ${each}`),
    ...known.filter((each) => !cases.includes(each)).map((each) => `lacks the case ${each}`),
  ];
}

function messageFaults(language, message, english) {
  if (message === undefined) return ['is missing'];
  if (english === undefined) return ['is not in English'];
  if (!message.trim() && english.trim()) return ['is empty'];
  let elements, source;
  try {
    [elements, source] = [elementsOf(parse(message)), elementsOf(parse(english))];
  } catch {
    return ['is not valid ICU'];
  }
  const [given, wanted] = [elements, source].map((all) => all.flatMap(placeholderOf));
  return [
    ...wanted.filter((each) => !given.includes(each)).map((each) => `lacks ${each}`),
    ...given.filter((each) => !wanted.includes(each)).map((each) => `adds ${each}`),
    ...elements
      .filter(({ type }) => type === TYPE.plural)
      .flatMap((plural) => pluralFaults(language, plural)),
    ...source
      .filter(({ type }) => type === TYPE.select)
      .flatMap(({ value }) => selectFaults(value, elements, source)),
  ];
}

export function faultsOf(language, messages, english) {
  return Object.keys({ ...english, ...messages }).flatMap((key) =>
    [...new Set(messageFaults(language, messages[key], english[key]))].map(
      (fault) => `${key} ${fault}`,
    ),
  );
}

/** The product's own source files. */
export function sourceTexts() {
  const folders = ['apps', 'libs'].flatMap((top) =>
    readdirSync(top).map((name) => join(top, name, 'src')),
  );
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.ts$|generated/.test(path))
    .map((path) => readFileSync(path, 'utf8'));
}

const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/**
 * A key is used if the source spells its end, in full or as a template, or names its group in a
 * file that computes keys.
 */
export function unusedKeys(keys, sources) {
  const spelt = new Set(
    sources.flatMap((text) => [
      ...captured(text, /['".]([\w.]+)(?=['"\s,;)])/g),
      ...captured(text, /\bmessages\.([\w.]+)/g),
    ]),
  );
  const templates = sources
    .flatMap((text) => captured(text, /`((?:[\w.]|\$\{[^}`]+\})+)`/g))
    .map((template) => template.split(/\$\{[^}]+\}/))
    .filter((parts) => /[a-z]/i.test(parts.join('')))
    .map(
      (parts) =>
        new RegExp(`^${parts.join('\0').replaceAll('.', '\\.').replaceAll('\0', '[\\w.-]+')}$`),
    );
  const computed = sources
    .filter((text) => /\bt(\.\w+)?\(\s*(`\$|[^'`\s])/.test(text))
    .flatMap((text) =>
      captured(text, /(?:useTranslations\(|Translator<|loadTranslator\([^,]+, )'([\w.]+)'/g),
    );
  return keys.filter((key) => {
    const parts = key.split('.');
    const ends = parts.map((_, i) => parts.slice(i).join('.'));
    const isSpelt = (end) => spelt.has(end) || templates.some((template) => template.test(end));
    return !ends.some(isSpelt) && !computed.includes(parts.slice(0, -1).join('.'));
  });
}
