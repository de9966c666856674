import type { ReactNode } from 'react';
import { TabTitle } from '../../components/page-frame.tsx';
import { RequestsPage } from '../../requesting/requests-page.tsx';

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="requests" />
      <RequestsPage />
    </>
  );
}
