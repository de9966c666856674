import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { VerifyingPage } from '../../verifying/verifying-page.tsx';

export const metadata: Metadata = { title: 'Verify a PDF' };

export default function Page(): ReactNode {
  return <VerifyingPage />;
}
