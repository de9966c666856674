import type { Api, FinishedCeremony } from '@freesign/client';
import { useEffect, type ReactNode } from 'react';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem } from '../components/notice.tsx';
import { needsPassword, useSigningTask } from '../components/use-file-task.ts';
import { openDocument } from '../signing/open-document.ts';
import { ceremonyOfDocument, forgetCeremony } from '../signing/saved-ceremonies.ts';
import { Signing } from '../signing/signing.tsx';
import { SoloScreen } from '../signing/solo-screen.tsx';
import { StartAgain } from '../signing/start-again.tsx';
import { Delivery } from './delivery.tsx';
import type { Host } from './host.ts';
import type { Opening, SignedFacts } from './messages.ts';

interface Props {
  api: Api;
  host: Host;
  opening: Extract<Opening, { pdf: Blob }>;
}

function factsOf({ signer, final }: FinishedCeremony): SignedFacts {
  const { name, email } = signer.intent;
  return {
    sha256: final.final_pdf_sha256,
    signer: { name, email },
    finished: true,
    envelope_id: final.envelope_id,
  };
}

/** A PDF that the host supplies. Given the same one again, it goes on where the signer was. */
export function EmbeddedPdf({ api, host, opening }: Props): ReactNode {
  const task = useSigningTask(async (work, chosen, onProgress) => {
    try {
      const opened = await openDocument(work, chosen, onProgress, undefined);
      return { ...opened, record: (await ceremonyOfDocument(opened.summary.sha256))?.record };
    } catch (error) {
      if (!needsPassword(error)) host.report(error);
      throw error;
    }
  });
  useEffect(() => {
    task.start(new File([opening.pdf], opening.name || 'document.pdf'), opening.password);
  }, []);

  const { state } = task;
  if (state.step !== 'done')
    return (
      <div className="narrow stack">
        {state.step === 'choosing' ? (
          <Problem>{state.problem}</Problem>
        ) : (
          <FileChooser task={task} isFixed />
        )}
      </div>
    );
  const person = { name: opening.signer?.name ?? '', email: opening.signer?.email ?? '' };
  const deliver = (file: File, record: FinishedCeremony): ReactNode => (
    <Delivery
      {...{ host, file }}
      facts={factsOf(record)}
      onReceived={() => forgetCeremony(record.envelopeId)}
      wayOut={<StartAgain envelopeId={record.envelopeId} />}
    />
  );
  return (
    <Signing {...{ api, person }} opened={state.result} delivery={deliver}>
      {(parts) => <SoloScreen {...parts} />}
    </Signing>
  );
}
