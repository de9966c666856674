import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { VerifyingPage } from '../../../verifying/verifying-page.tsx';

export const metadata: Metadata = { title: 'Verify a signature', robots: { index: false } };

export default async function Page({
  params,
}: {
  params: Promise<{ code: string }>;
}): Promise<ReactNode> {
  return <VerifyingPage code={(await params).code} />;
}
