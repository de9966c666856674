import type { ReactNode } from 'react';
import { Article, Markdown, metadataOf } from '../../manual/article.tsx';
import { entryOf, markdownOf } from '../../manual/pages.ts';
import { currentSite } from '../../site.ts';

export const metadata = metadataOf(entryOf('faq'));

export default async function Page(): Promise<ReactNode> {
  return (
    <Article>
      <Markdown text={markdownOf('faq', await currentSite())} />
    </Article>
  );
}
