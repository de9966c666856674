import type { ReactNode } from 'react';
import { TabTitle } from '../../../components/page-frame.tsx';
import { BulkPage } from '../../../bulk/bulk-page.tsx';

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="bulk" />
      <BulkPage />
    </>
  );
}
