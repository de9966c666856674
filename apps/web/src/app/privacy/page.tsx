import type { ReactNode } from 'react';
import { Article, Markdown, metadataOf } from '../../manual/article.tsx';
import { entryOf, markdownOf } from '../../manual/pages.ts';
import { currentSite } from '../../site.ts';

export const metadata = metadataOf(entryOf('privacy'));

export default async function Page(): Promise<ReactNode> {
  const site = await currentSite();
  const { name, address, contact } = site.operator;
  const details = [name, address, contact].filter(Boolean);
  return (
    <Article>
      <Markdown text={markdownOf('privacy', site)} />
      <h2>Who operates {site.name}</h2>
      <address data-testid="operator">
        {details.length
          ? details.map((line) => <div key={line}>{line}</div>)
          : 'The operator has not given their details.'}
      </address>
    </Article>
  );
}
