import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TabTitle } from '../../components/page-frame.tsx';
import { EmbeddedPage } from '../../embedding/embedded-page.tsx';
import { currentSite } from '../../site.ts';

export const metadata: Metadata = { robots: { index: false } };

export default async function Page(): Promise<ReactNode> {
  return (
    <>
      <TabTitle of="embed" />
      <EmbeddedPage origins={(await currentSite()).embedOrigins} />
    </>
  );
}
