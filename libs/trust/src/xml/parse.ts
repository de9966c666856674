// A list is parsed before anything vouches for it, so every cost is bounded as it arises.
import { FreeSignError, messageOf } from '@freesign/crypto';
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { MAX_LIST_BYTES, quoted, refused, tooLarge } from '../refusal.ts';
import type { XmlDocument, XmlElement, XmlInstruction } from './tree.ts';

const MAX_DEPTH = 64;
const MAX_NODES = 600_000;
const MAX_ATTRIBUTES = 64;
const MAX_NAMESPACE_LENGTH = 256;
/** Of one text, comment or tag. */
const MAX_PIECE_BYTES = 2 ** 20;
const CHUNK_BYTES = 2 ** 16;
const XMLNS = 'http://www.w3.org/2000/xmlns/';
const NONE = [] as const;

/** The parser joins a text from its pieces, which cost 32 bytes each until it is copied. */
const compact = (text: string): string => (text.length > 12 ? structuredClone(text) : text);

function elementOf(tag: SaxesTagNS, parent: XmlElement | undefined): XmlElement {
  const attributes = Object.values(tag.attributes)
    .filter(({ uri }) => uri !== XMLNS)
    .map(({ name, prefix, local, uri, value }) => ({
      name,
      prefix,
      local,
      uri,
      value: compact(value),
    }));
  const declared = Object.entries(tag.ns);
  if (declared.some(([, uri]) => uri.length > MAX_NAMESPACE_LENGTH))
    throw refused(`names a namespace of more than ${MAX_NAMESPACE_LENGTH} characters.`);
  return {
    name: tag.name,
    prefix: tag.prefix,
    local: tag.local,
    uri: tag.uri,
    parent,
    attributes: attributes.length > 0 ? attributes : NONE,
    declared: declared.length > 0 ? declared : NONE,
    children: [],
  };
}

class TreeBuilder {
  readonly before: XmlInstruction[] = [];
  readonly after: XmlInstruction[] = [];
  root: XmlElement | undefined;
  nodes = 0;
  private open: XmlElement | undefined;
  private depth = 0;
  private attributes = 0;

  constructor(parser: SaxesParser<{ xmlns: true }>) {
    parser.on('doctype', () => {
      throw refused('has a DOCTYPE, which could define entities. No trusted list has one.');
    });
    parser.on('attribute', () => this.countAttribute());
    parser.on('opentag', (tag) => this.enter(tag));
    parser.on('closetag', () => this.leave());
    parser.on('text', (text) => this.addText(text));
    parser.on('cdata', (text) => this.addText(text));
    parser.on('processinginstruction', ({ target, body }) => this.addInstruction(target, body));
  }

  private count(): void {
    this.nodes++;
    if (this.nodes > MAX_NODES)
      throw refused(`has more than ${MAX_NODES} elements, attributes and texts.`);
  }

  private countAttribute(): void {
    this.count();
    this.attributes++;
    if (this.attributes > MAX_ATTRIBUTES)
      throw refused(`has an element with more than ${MAX_ATTRIBUTES} attributes.`);
  }

  private enter(tag: SaxesTagNS): void {
    this.count();
    this.attributes = 0;
    this.depth++;
    if (this.depth > MAX_DEPTH) throw refused(`is nested more than ${MAX_DEPTH} deep.`);
    const element = elementOf(tag, this.open);
    this.open?.children.push(element);
    this.root ??= element;
    this.open = element;
  }

  private leave(): void {
    this.depth--;
    // An array that has grown keeps room for a dozen more items, and a copy does not.
    if (this.open) this.open.children = this.open.children.slice();
    this.open = this.open?.parent;
  }

  private addText(text: string): void {
    this.count();
    this.open?.children.push(compact(text));
  }

  private addInstruction(target: string, body: string): void {
    this.count();
    const outside = this.root ? this.after : this.before;
    const instruction = compact(body ? `<?${target} ${body}?>` : `<?${target}?>`);
    (this.open?.children ?? outside).push({ instruction });
  }
}

function feed(parser: SaxesParser<{ xmlns: true }>, tree: TreeBuilder, file: Uint8Array): void {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let pieceBytes = 0;
  for (let at = 0; at < file.length; at += CHUNK_BYTES) {
    const { nodes } = tree;
    const stream = at + CHUNK_BYTES < file.length;
    parser.write(decoder.decode(file.subarray(at, at + CHUNK_BYTES), { stream }));
    pieceBytes = tree.nodes === nodes ? pieceBytes + CHUNK_BYTES : 0;
    if (pieceBytes > MAX_PIECE_BYTES) throw refused('has a text or a tag of more than 1 MiB.');
  }
  parser.close();
}

/** Parses XML 1.0 in UTF-8, without a DOCTYPE. */
export function parseXml(file: Uint8Array): XmlDocument {
  if (file.length > MAX_LIST_BYTES) throw tooLarge();
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  const tree = new TreeBuilder(parser);
  try {
    feed(parser, tree, file);
  } catch (error) {
    if (error instanceof FreeSignError) throw error;
    throw refused(`is not well-formed XML in UTF-8: ${quoted(messageOf(error))}.`);
  }
  const { before, root, after } = tree;
  if (!root) throw refused('is empty.');
  return { before, root, after };
}
