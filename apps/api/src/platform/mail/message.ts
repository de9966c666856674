import type { Accent } from '../settings/accent.ts';
import type { Logo } from '../settings/logo.ts';
import { shownAddress, unlinkedLines } from './quoting.ts';

/** What someone else wrote. `by` is their address, and each entry is a label and their words. */
export interface Quote {
  by: string;
  entries: [label: string, words: string][];
}

/** A string is a paragraph of ours. Someone else's words go into it only through `quoted`. */
export type Block =
  | string
  | { quote: Quote }
  /** The one thing to do next. */
  | { button: string; url: string }
  | { link: string; url: string }
  | { label: string; code: string }
  | { label: string; hash: string }
  /** Small print. */
  | { note: string };

/** A mail's content, from which both its HTML and its plain text are made. */
export interface Message {
  subject: string;
  /** Ours alone, since it opens the mail. */
  heading: string;
  blocks: Block[];
}

/** Who sends a mail. */
export interface Letterhead {
  serviceName: string;
  accent?: Accent;
  logo?: Logo;
}

export const captionOf = ({ by }: Quote): string => `Written by ${shownAddress(by)}:`;

export const footerOf = ({ serviceName }: Letterhead): string =>
  `Sent by ${serviceName}, which cannot read the document.`;

function quoteAsText(quote: Quote): string {
  const lines = quote.entries.flatMap(([label, words]) => {
    const [first = '', ...rest] = unlinkedLines(words);
    return [`${label}: ${first}`, ...rest];
  });
  return [captionOf(quote), ...lines.map((line) => `> ${line}`)].join('\n');
}

function blockAsText(block: Block): string {
  if (typeof block === 'string') return block;
  if ('quote' in block) return quoteAsText(block.quote);
  if ('button' in block) return `${block.button}:\n${block.url}`;
  if ('link' in block) return `${block.link}:\n${block.url}`;
  if ('code' in block) return `${block.label} ${block.code}`;
  if ('hash' in block) return `${block.label}:\n${block.hash}`;
  return block.note;
}

/** The plain part, which says all that the HTML does. */
export function textOf({ heading, blocks }: Message, letterhead: Letterhead): string {
  return [heading, ...blocks.map(blockAsText), footerOf(letterhead)].join('\n\n');
}
