// Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, without comments, of a whole element.
import { utf8 } from '@freesign/crypto';
import { MAX_LIST_BYTES, refused } from '../refusal.ts';
import { isElement, type XmlAttribute, type XmlDocument, type XmlElement } from './tree.ts';

export interface CanonicalForm {
  /** Exclusive canonicalization declares a namespace only where it is used. */
  isExclusive: boolean;
  /** The prefixes that it declares as the inclusive form does. The default's is empty. */
  inclusivePrefixes: readonly string[];
  /** Left out, with all that it holds. */
  without?: XmlElement;
}

/** The declarations that the output's open elements have made, innermost first. */
interface Scope {
  declared: Map<string, string>;
  outer?: Scope;
}

/** A namespace is repeated on each element that uses it, so the output can outgrow the input. */
const MAX_LENGTH = 2 * MAX_LIST_BYTES;

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};
const escaped = (character: string): string => ESCAPES[character] ?? character;
const asText = (text: string): string => text.replace(/[&<>\r]/g, escaped);
const asAttribute = (name: string, value: string): string =>
  ` ${name}="${value.replace(/[&<"\t\n\r]/g, escaped)}"`;

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
const byName = (a: XmlAttribute, b: XmlAttribute): number =>
  compare(a.uri, b.uri) || compare(a.local, b.local);

function declaredIn(scope: Scope | undefined, prefix: string): string {
  return scope ? (scope.declared.get(prefix) ?? declaredIn(scope.outer, prefix)) : '';
}

/** Every declaration that holds at an element, outermost first. */
function inherited(element: XmlElement | undefined): XmlElement['declared'] {
  return element ? [...inherited(element.parent), ...element.declared] : [];
}

function declarationsOf(element: XmlElement, form: CanonicalForm, scope?: Scope): Scope {
  const candidates = scope ? element.declared : inherited(element);
  const declared = new Map(
    candidates.filter(([prefix]) => !form.isExclusive || form.inclusivePrefixes.includes(prefix)),
  );
  declared.set(element.prefix, element.uri);
  for (const { prefix, uri } of element.attributes) if (prefix) declared.set(prefix, uri);
  for (const [prefix, uri] of declared)
    if (prefix === 'xml' || declaredIn(scope, prefix) === uri) declared.delete(prefix);
  return { declared, outer: scope };
}

function startTag({ name, attributes }: XmlElement, { declared }: Scope): string {
  const namespaces = [...declared]
    .sort(([a], [b]) => compare(a, b))
    .map(([prefix, uri]) => asAttribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri));
  const others = [...attributes].sort(byName).map((each) => asAttribute(each.name, each.value));
  return ['<', name, ...namespaces, ...others, '>'].join('');
}

/** The bytes over which an element, or a whole document, is hashed. */
export function canonicalize(subject: XmlElement | XmlDocument, form: CanonicalForm): Uint8Array {
  const parts: string[] = [];
  let length = 0;
  const write = (text: string): void => {
    length += text.length;
    if (length > MAX_LENGTH) throw refused('grows too large when its signature is checked.');
    parts.push(text);
  };
  const writeElement = (element: XmlElement, outer?: Scope): void => {
    if (element === form.without) return;
    const scope = declarationsOf(element, form, outer);
    write(startTag(element, scope));
    for (const child of element.children) {
      if (isElement(child)) writeElement(child, scope);
      else write(typeof child === 'string' ? asText(child) : child.instruction);
    }
    write(`</${element.name}>`);
  };

  const { before, root, after } =
    'root' in subject ? subject : { before: [], root: subject, after: [] };
  for (const { instruction } of before) write(`${instruction}\n`);
  writeElement(root);
  for (const { instruction } of after) write(`\n${instruction}`);
  return utf8(parts.join(''));
}
