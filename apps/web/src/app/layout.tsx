import { directionOf, loadMessages, PAGE_TOPICS } from '@freesign/messages';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AccentStyle, Brand } from '../components/brand.tsx';
import { LanguageProvider } from '../language/provider.tsx';
import { currentLanguage } from '../language/translations.ts';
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

export const dynamic = 'force-dynamic';

export const metadata: Metadata = {
  title: { default: 'Sign a PDF · FreeSign', template: '%s · FreeSign' },
  description: 'Sign and verify PDFs on your own device. The service never sees the document.',
};

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const site = await currentSite();
  const { language, locale } = await currentLanguage();
  const messages = await loadMessages(language, PAGE_TOPICS);
  return (
    <html lang={language} dir={directionOf(language)}>
      <body>
        <AccentStyle site={site} />
        <header className="masthead">
          <a className="brand" href="/">
            <Brand site={site} />
          </a>
          <nav aria-label="Main">
            <a href="/">Sign</a>
            <a href="/requests">Request</a>
            <a href="/verify">Verify</a>
          </nav>
        </header>
        <main>
          <noscript>
            <p className="notice warn">
              Signing and verifying run on your device, so they need JavaScript.
            </p>
          </noscript>
          <LanguageProvider locale={locale} messages={messages}>
            {children}
          </LanguageProvider>
        </main>
        <footer className="colophon">
          <nav aria-label="Help" className="row">
            <a href="/guides">Guides</a>
            <a href="/faq">Questions</a>
            <a href="/guides/api">API</a>
            <a href="/passkeys">Passkeys</a>
            <a href="/privacy">Privacy</a>
          </nav>
          <p>
            {site.name}. Signatures made here are not qualified signatures, and their issuer is not
            on Adobe’s trust list.
          </p>
        </footer>
      </body>
    </html>
  );
}
