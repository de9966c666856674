import type { ReactNode } from 'react';
import { TabTitle } from '../../components/page-frame.tsx';
import { PasskeysPage } from '../../passkeys/passkeys-page.tsx';

export default function Page(): ReactNode {
  return (
    <>
      <TabTitle of="passkeys" />
      <PasskeysPage />
    </>
  );
}
