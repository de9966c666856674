import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { RequestsPage } from '../../requesting/requests-page.tsx';

export const metadata: Metadata = { title: 'Ask others to sign' };

export default function Page(): ReactNode {
  return <RequestsPage />;
}
