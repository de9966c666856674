import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SsoReturnPage } from '../../../sso/return-page.tsx';

export const metadata: Metadata = { title: 'Logging in', robots: { index: false } };

export default function Page(): ReactNode {
  return <SsoReturnPage />;
}
