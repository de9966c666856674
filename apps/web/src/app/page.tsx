import type { ReactNode } from 'react';
import { TabTitle } from '../components/page-frame.tsx';
import { HandOver } from '../requesting/hand-over.tsx';
import { SigningPage } from '../signing/signing-page.tsx';

export default async function Page({
  searchParams,
}: {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}): Promise<ReactNode> {
  const { envelope, hash } = await searchParams;
  return (
    <>
      <TabTitle of="sign" />
      <SigningPage
        HandOver={HandOver}
        link={
          envelope
            ? { envelopeId: String(envelope), sha256: hash ? String(hash) : undefined }
            : undefined
        }
      />
    </>
  );
}
