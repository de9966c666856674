'use client';
import type { Catalogue } from '@freesign/messages';
import { createContext, useContext, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useStorageFailure } from '../device/storage-failure.ts';
import { LanguageMenu } from '../language/language-menu.tsx';
import { useLanguage } from '../language/use-language.ts';

interface Props {
  brand: ReactNode;
  brandName: string;
  siteName: string;
  children: ReactNode;
}

const BrandName = createContext('');

/** The header and the footer around every page. */
export function PageFrame({ brand, brandName, siteName, children }: Props): ReactNode {
  const t = useTranslations('frame');
  const isTranslated = useLanguage() !== 'en';
  const hasStorageFailed = useStorageFailure();
  return (
    <>
      <header className="masthead">
        <a className="brand" href="/" translate="no">
          {brand}
        </a>
        <nav aria-label={t('nav.label')}>
          <a href="/">{t('nav.sign')}</a>
          <a href="/requests">{t('nav.request')}</a>
          <a href="/verify">{t('nav.verify')}</a>
        </nav>
        <LanguageMenu testId="language-menu" />
      </header>
      <main>
        <noscript>
          <p className="notice warn">{t('needsScript')}</p>
        </noscript>
        {hasStorageFailed && (
          <p className="notice warn no-storage" role="alert" data-testid="no-storage-notice">
            {t('noStorage')}
          </p>
        )}
        <BrandName value={brandName}>{children}</BrandName>
      </main>
      <footer className="colophon">
        <nav aria-label={t('footer.label')} className="row">
          <a href="/guides" hrefLang="en">
            {t('footer.guides')}
          </a>
          <a href="/faq" hrefLang="en">
            {t('footer.questions')}
          </a>
          <a href="/guides/api" hrefLang="en">
            API
          </a>
          <a href="/passkeys">{t('footer.passkeys')}</a>
          <a href="/privacy" hrefLang="en">
            {t('footer.privacy')}
          </a>
        </nav>
        <p>
          <bdi translate="no">{siteName}</bdi>. {t('footer.notQualified')}{' '}
          {isTranslated && t('footer.modelMade')}
        </p>
        <LanguageMenu testId="footer-language-menu" />
      </footer>
    </>
  );
}

/** The tab's title, which follows the menu as Next's metadata would not. */
export function TabTitle({ of }: { of: keyof Catalogue['frame']['titles'] }): ReactNode {
  const t = useTranslations('frame.titles');
  const brandName = useContext(BrandName);
  return <title>{`${t(of)} · ${brandName}`}</title>;
}

/** Above a page of the manual. */
export function OnlyInEnglish(): ReactNode {
  const t = useTranslations('frame');
  if (useLanguage() === 'en') return null;
  return <p className="manual notice">{t('onlyInEnglish')}</p>;
}
