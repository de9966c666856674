'use client';
import { fetchTrust } from '@freesign/client';
import { useEffect, useRef, type ReactNode } from 'react';
import { FileChooser } from '../components/file-chooser.tsx';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useFileTask } from '../components/use-file-task.ts';
import type { Extras } from '../worker/verify.ts';
import { ReportView } from './report-view.tsx';

export function VerifyingPage(): ReactNode {
  const { api, sent } = useApi();
  const deployment = useRef<Promise<Extras>>(undefined);
  const ownTrust = (): Promise<Extras> =>
    (deployment.current ??= fetchTrust(api).then(
      ({ certificateFile }) => ({ certificateFiles: [certificateFile], headerFiles: [], blockHeaders: [] }),
      // Without the server a file can still be checked, only not trusted.
      () => ({ certificateFiles: [], headerFiles: [], blockHeaders: [] }),
    ));
  useEffect(() => void ownTrust(), []);

  const task = useFileTask(async (work, { file, password }, onProgress) => {
    const verify = (extras: Extras): ReturnType<typeof work.verify> => work.verify(file, password, extras, onProgress);
    const extras = await ownTrust();
    return { verify, extras, report: await verify(extras) };
  });

  const { state } = task;
  return (
    <>
      {state.step === 'done' ? (
        <ReportView api={api} chosen={state} first={state.result} verify={state.result.verify} onReset={task.reset} />
      ) : (
        <div className="narrow stack">
          <h1>Is this PDF what was signed?</h1>
          <p className="lead">
            Check a signed PDF from any service. It is checked here, in your browser: nothing of it is sent, not even
            its fingerprint.
          </p>
          <FileChooser task={task} label="Choose a signed PDF" />
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}
