import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PasskeysPage } from '../../passkeys/passkeys-page.tsx';

export const metadata: Metadata = { title: 'Your passkeys' };

export default function Page(): ReactNode {
  return <PasskeysPage />;
}
