import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TabTitle } from '../../../components/page-frame.tsx';
import { SsoReturnPage } from '../../../sso/return-page.tsx';

export const metadata: Metadata = { robots: { index: false } };

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="loggingIn" />
      <SsoReturnPage />
    </>
  );
}
