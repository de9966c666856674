import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LinkPage } from '../../../carried/link-page.tsx';

export const metadata: Metadata = { title: 'A document for you', robots: { index: false } };

export default async function Page({
  params,
}: {
  params: Promise<{ token: string }>;
}): Promise<ReactNode> {
  return <LinkPage token={encodeURIComponent((await params).token)} />;
}
