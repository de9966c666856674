import { Marked } from 'marked';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { OnlyInEnglish } from '../components/page-frame.tsx';
import { anchorOf } from './anchor.ts';
import type { Entry } from './pages.ts';

export const metadataOf = ({ title, summary }: Entry): Metadata => ({
  title,
  description: summary,
});

const markdown = new Marked({
  renderer: {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
});

/**
 * Only for our own docs, since their HTML is not escaped. What scrolls sideways must be reachable
 * by keyboard.
 */
export function Markdown({ text }: { text: string }): ReactNode {
  const html = markdown
    .parse(text, { async: false })
    .replaceAll('<pre>', '<pre tabindex="0">')
    .replaceAll('<table>', '<div class="scrolls" tabindex="0"><table>')
    .replaceAll('</table>', '</table></div>');
  return <div className="stack" dangerouslySetInnerHTML={{ __html: html }} />;
}

export function Article({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <OnlyInEnglish />
      <article className="manual stack" lang="en" dir="ltr">
        {children}
      </article>
    </>
  );
}
