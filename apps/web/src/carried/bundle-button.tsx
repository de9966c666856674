import { fetchBundle } from '@freesign/client';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { ExplainedButton } from '../components/explained-button.tsx';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useParty, type Visit } from './use-party.tsx';

/** The bundle holds everyone's IP addresses, so only the sender and the signers get it. */
export function BundleButton({ stem, ...visit }: Visit & { stem: string }): ReactNode {
  const t = useTranslations('carried.downloads');
  const proof = useTranslations('components.proof');
  const { api, token, request, who } = visit;
  const { prove, dialog } = useParty(visit);
  const { run, isBusy, problem } = useAction();
  const isPersonal = request.you !== null && request.you.role !== 'copy';
  if (!isPersonal && typeof who !== 'number') return null;
  const save = async (): Promise<void> => {
    const personal = isPersonal ? token : await (await prove(t('getProof')))?.personalToken();
    if (personal)
      download(`${stem}.proof.json`, 'application/json', await fetchBundle(api, personal));
  };
  return (
    <>
      <ExplainedButton
        hint={proof('bundleHint')}
        disabled={isBusy}
        onClick={() => run(save)}
        data-testid="download-proof-bundle-button"
      >
        {t('bundle')}
      </ExplainedButton>
      <Problem>{problem}</Problem>
      {dialog}
    </>
  );
}
