import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BulkPage } from '../../../bulk/bulk-page.tsx';

export const metadata: Metadata = { title: 'Send to many' };

export default function Page(): ReactNode {
  return <BulkPage />;
}
