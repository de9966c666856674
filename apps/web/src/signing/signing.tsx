import type { Api, FinishedCeremony } from '@freesign/client';
import type { ReactNode } from 'react';
import { Finishing } from './finishing.tsx';
import type { OpenedDocument } from './open-document.ts';
import { useCeremony, type PageCeremony } from './use-ceremony.ts';
import { useDraft, type Draft, type Person } from './use-draft.ts';

/** What a screen needs that leads up to the code. */
export interface SigningParts {
  api: Api;
  opened: OpenedDocument;
  ceremony: PageCeremony;
  draft: Draft;
}

interface Props {
  api: Api;
  opened: OpenedDocument;
  person?: Person;
  /** The screen that is shown until the signature is given. */
  children: (parts: SigningParts) => ReactNode;
  /** Shown beside the download. */
  afterwards?: (signed: File, finalSha256: string) => ReactNode;
  /** Takes the signed file elsewhere, and says how that went. */
  delivery?: (signed: File, record: FinishedCeremony) => ReactNode;
}

/** An open document, from reading it to downloading the result. */
export function Signing({ api, opened, person, children, ...ending }: Props): ReactNode {
  const ceremony = useCeremony(api, opened);
  const { record, finish } = ceremony;
  const draft = useDraft(opened, record, person);
  if (!record?.payload) return children({ api, opened, ceremony, draft });
  return <Finishing {...{ api, record, finish, ...ending }} file={opened.file} />;
}
