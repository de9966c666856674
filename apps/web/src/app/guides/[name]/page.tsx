import { evidenceJsonSchema } from '@freesign/evidence';
import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { Article, Markdown, metadataOf } from '../../../manual/article.tsx';
import { Members } from '../../../manual/members.tsx';
import { entryOf, GUIDES, markdownOf } from '../../../manual/pages.ts';
import { currentSite } from '../../../site.ts';

type Props = { params: Promise<{ name: string }> };

async function nameOf({ params }: Props): Promise<string> {
  const { name } = await params;
  return GUIDES.includes(name) ? name : notFound();
}

export const generateMetadata = async (props: Props): Promise<Metadata> =>
  metadataOf(entryOf(await nameOf(props)));

export default async function Page(props: Props): Promise<ReactNode> {
  const name = await nameOf(props);
  const site = await currentSite();
  // In the repository, a pointer to this page stands in place of the tables.
  const [text = '', pointer] = markdownOf(name, site).split('<!-- members -->');
  return (
    <Article>
      <Markdown text={text} />
      {pointer &&
        ([1, 2] as const).map((version) => (
          <section key={version} className="stack">
            <h2>
              Version {version}: {version === 1 ? 'a mailed code' : 'a passkey'}
            </h2>
            <Members
              schema={evidenceJsonSchema(version, site.url)}
              caption={`Members of v${version}`}
              depth={2}
            />
          </section>
        ))}
    </Article>
  );
}
