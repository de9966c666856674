import type { Accent } from '../settings/accent.ts';
import type { Logo } from '../settings/logo.ts';
import { unlinkedLines } from './quoting.ts';
import type { Wording } from './wording.ts';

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

export const captionOf = ({ by }: Quote, wording: Wording): string =>
  wording.t('writtenBy', { address: wording.address(by) });

export const footerOf = ({ serviceName }: Letterhead, wording: Wording): string =>
  wording.t('footer', { service: wording.apart(serviceName) });

function quoteAsText(quote: Quote, wording: Wording): string {
  const lines = quote.entries.flatMap(([label, words]) => {
    const [first = '', ...rest] = unlinkedLines(words);
    return [`${wording.t('labelled', { label })} ${wording.apart(first)}`, ...rest];
  });
  return [captionOf(quote, wording), ...lines.map((line) => `> ${line}`)].join('\n');
}

function blockAsText(block: Block, wording: Wording): string {
  const under = (label: string, line: string): string =>
    `${wording.t('labelled', { label })}\n${line}`;
  if (typeof block === 'string') return block;
  if ('quote' in block) return quoteAsText(block.quote, wording);
  if ('button' in block) return under(block.button, block.url);
  if ('link' in block) return under(block.link, block.url);
  if ('code' in block) return `${block.label} ${block.code}`;
  if ('hash' in block) return under(block.label, block.hash);
  return block.note;
}

/** The plain part, which says all that the HTML does. */
export function textOf(
  { heading, blocks }: Message,
  letterhead: Letterhead,
  wording: Wording,
): string {
  const paragraphs = blocks.map((block) => blockAsText(block, wording));
  return [heading, ...paragraphs, footerOf(letterhead, wording)].join('\n\n');
}
