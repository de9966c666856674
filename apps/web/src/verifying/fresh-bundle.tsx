import type { Api } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { download } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import type { Extras } from '../worker/verify.ts';
import { ExtraFileInput } from './extra-file-input.tsx';
import { say } from './say.tsx';
import { WORDS } from './words.ts';

interface Props {
  api: Api;
  name: string;
  /** The bundle that the user added. It fits the file, or the verdict would not be valid. */
  old: Uint8Array | undefined;
  add: (more: Partial<Extras>) => Promise<void>;
}

/** Brings the proof bundle up to date. No public route gives one, so it takes the old one. */
export function FreshBundle({ api, name, old, add }: Props): ReactNode {
  const { run, isBusy, problem } = useAction();
  const [stale, setStale] = useState<string[]>([]);
  const refreshAndSave = async (bundleFile: Uint8Array): Promise<void> => {
    const { freshBundleOf } = await import('./online.ts');
    const { bundle, problems } = await freshBundleOf(api, bundleFile);
    setStale(problems.map(({ message }) => message));
    download(name, 'application/json', JSON.stringify(bundle, null, 2));
  };
  return (
    <>
      <p>{WORDS.bundle_still_fits}</p>
      {old ? (
        <div className="row">
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(() => refreshAndSave(old))}
            data-testid="fresh-bundle-button"
          >
            {WORDS.bundle_save_fresh}
          </button>
          <span className="hint">{WORDS.bundle_sends}</span>
        </div>
      ) : (
        <ExtraFileInput
          label={WORDS.bundle_choose_old}
          testId="old-bundle-input"
          run={run}
          use={(bundleFile) => add({ bundleFile })}
        />
      )}
      {stale.map((reason) => (
        <p key={reason} className="notice warn">
          {say({ key: 'bundle_not_refreshed', values: { reason } })}
        </p>
      ))}
      <Problem>{problem}</Problem>
    </>
  );
}
