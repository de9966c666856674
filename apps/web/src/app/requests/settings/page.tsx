import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SettingsPage } from '../../../integrations/settings-page.tsx';

export const metadata: Metadata = { title: 'API keys and webhooks' };

export default function Page(): ReactNode {
  return <SettingsPage />;
}
