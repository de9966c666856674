import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { InvitationPage } from '../../../invited/invitation-page.tsx';

export const metadata: Metadata = { title: 'You are asked to sign', robots: { index: false } };

export default async function Page({
  params,
}: {
  params: Promise<{ token: string }>;
}): Promise<ReactNode> {
  return <InvitationPage token={encodeURIComponent((await params).token)} />;
}
