import type { ReactNode } from 'react';
import { TabTitle } from '../../../components/page-frame.tsx';
import { SettingsPage } from '../../../integrations/settings-page.tsx';

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="settings" />
      <SettingsPage />
    </>
  );
}
