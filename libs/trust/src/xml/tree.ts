// XML as a signature sees it. One tree is both canonicalized and read, so no second parser can
// disagree about what was signed. Comments are not signed, and are not in it.
import { fromBase64 } from '@freesign/crypto';

export interface XmlName {
  /** As it is written, with its prefix. */
  name: string;
  prefix: string;
  local: string;
  uri: string;
}

export interface XmlAttribute extends XmlName {
  value: string;
}

export interface XmlElement extends XmlName {
  parent: XmlElement | undefined;
  /** Without the declarations of namespaces. */
  attributes: readonly XmlAttribute[];
  /** Each prefix that it declares, with the namespace. The default's prefix is empty. */
  declared: readonly (readonly [string, string])[];
  children: XmlNode[];
}

export interface XmlInstruction {
  /** With its `<?` and `?>`. */
  instruction: string;
}

export type XmlNode = XmlElement | XmlInstruction | string;

export interface XmlDocument {
  /** The processing instructions before and after the root. */
  before: XmlInstruction[];
  root: XmlElement;
  after: XmlInstruction[];
}

export const isElement = (node: XmlNode): node is XmlElement =>
  typeof node !== 'string' && 'children' in node;

/** The elements at a path such as `A/B`, each step a direct child in the namespace. */
export function select(from: XmlElement, uri: string, path: string): XmlElement[] {
  let found = [from];
  for (const step of path.split('/')) {
    found = found
      .flatMap(({ children }) => children.filter(isElement))
      .filter((child) => child.uri === uri && child.local === step);
  }
  return found;
}

/** The element and all below it that fit. */
export function descendants(
  from: XmlElement,
  fits: (element: XmlElement) => boolean,
  found: XmlElement[] = [],
): XmlElement[] {
  if (fits(from)) found.push(from);
  for (const child of from.children) if (isElement(child)) descendants(child, fits, found);
  return found;
}

/** An element's own text, without the space around it. */
export function textOf(element: XmlElement | undefined): string {
  const parts = element?.children.filter((child) => typeof child === 'string') ?? [];
  return parts.join('').trim();
}

export function attributeOf(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes.find((attribute) => attribute.name === name)?.value;
}

/** What an element holds in base64. Empty where it holds something else. */
export function bytesOf(element: XmlElement | undefined): Uint8Array {
  try {
    return fromBase64(textOf(element).replace(/\s/g, ''));
  } catch {
    return new Uint8Array();
  }
}
