import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TabTitle } from '../../../components/page-frame.tsx';
import { InvitationPage } from '../../../invited/invitation-page.tsx';

export const metadata: Metadata = { robots: { index: false } };

export default async function Page({
  params,
}: {
  params: Promise<{ token: string }>;
}): Promise<ReactNode> {
  return (
    <>
      <TabTitle of="invitation" />
      <InvitationPage token={encodeURIComponent((await params).token)} />
    </>
  );
}
