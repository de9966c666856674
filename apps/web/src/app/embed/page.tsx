import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { EmbeddedPage } from '../../embedding/embedded-page.tsx';
import { currentSite } from '../../site.ts';

export const metadata: Metadata = { title: 'Sign a document', robots: { index: false } };

export default async function Page(): Promise<ReactNode> {
  return <EmbeddedPage origins={(await currentSite()).embedOrigins} />;
}
