'use client';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { TabTitle } from '../components/page-frame.tsx';

export default function NotFound(): ReactNode {
  const t = useTranslations('frame');
  return (
    <div className="narrow stack">
      <TabTitle of="notFound" />
      <h1>{t('titles.notFound')}</h1>
      <p>{t.rich('notFound', { link: (words) => <a href="/">{words}</a> })}</p>
    </div>
  );
}
