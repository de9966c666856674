import type { ReactNode } from 'react';
import { TabTitle } from '../../components/page-frame.tsx';
import { VerifyingPage } from '../../verifying/verifying-page.tsx';

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="verify" />
      <VerifyingPage />
    </>
  );
}
