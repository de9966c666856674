import { directionOf } from '@freesign/messages';
import type { Metadata } from 'next';
import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { AccentStyle, Brand, brandNameOf, tabIconOf } from '../components/brand.tsx';
import { PageFrame } from '../components/page-frame.tsx';
import { editionOf, scriptPath } from '../language/edition.ts';
import { areaOf } from '../language/page-topics.ts';
import { LanguageProvider } from '../language/provider.tsx';
import { messagesVersion } from '../language/served-messages.ts';
import { currentLanguage, translations } from '../language/translations.ts';
import { currentSite } from '../site.ts';
import '../styles/base.css';
import '../styles/controls.css';
import '../styles/document.css';
import '../styles/fields.css';
import '../styles/signing.css';
import '../styles/filling.css';
import '../styles/requesting.css';
import '../styles/bulk.css';
import '../styles/manual.css';
import '../styles/report.css';
import '../styles/changes.css';
import '../styles/carried.css';
import '../styles/embedding.css';
import '../styles/language.css';

export const dynamic = 'force-dynamic';

export async function generateMetadata(): Promise<Metadata> {
  const [t, site] = await Promise.all([translations('frame'), currentSite()]);
  return {
    // The manual's pages fill in the template. All others have a `TabTitle`.
    title: { absolute: '', template: `%s · ${brandNameOf(site)}` },
    description: t('description'),
    icons: tabIconOf(site),
  };
}

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const [site, choice, version, sent] = await Promise.all([
    currentSite(),
    currentLanguage(),
    messagesVersion(),
    headers(),
  ]);
  const selection = { area: areaOf(sent.get('x-freesign-path') ?? ''), version };
  return (
    <html lang={choice.language} dir={directionOf(choice.language)}>
      <body>
        <AccentStyle site={site} />
        <LanguageProvider first={choice} selection={selection}>
          <PageFrame
            brand={<Brand site={site} />}
            brandName={brandNameOf(site)}
            siteName={site.name}
          >
            {children}
          </PageFrame>
        </LanguageProvider>
        {/* Here it runs after the first paint, and before the page comes alive. */}
        <script src={scriptPath(editionOf(choice.locale), selection)} />
      </body>
    </html>
  );
}
