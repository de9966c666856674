import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TabTitle } from '../../../components/page-frame.tsx';
import { VerifyingPage } from '../../../verifying/verifying-page.tsx';

export const metadata: Metadata = { robots: { index: false } };

export default async function Page({
  params,
}: {
  params: Promise<{ code: string }>;
}): Promise<ReactNode> {
  return (
    <>
      <TabTitle of="verifyCode" />
      <VerifyingPage code={(await params).code} />
    </>
  );
}
