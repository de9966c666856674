import type { Api, RefreshedBundle } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { ErrorText, Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useErrorText } from '../language/use-error-text.ts';
import type { Extras } from '../worker/verify.ts';
import { ExtraFileInput } from './extra-file-input.tsx';
import { isolated } from './say.tsx';

interface Props {
  api: Api;
  name: string;
  /** The bundle that the user added. It fits the file, or the verdict would not be valid. */
  old: Uint8Array | undefined;
  add: (more: Partial<Extras>) => Promise<void>;
}

/** Brings the proof bundle up to date. No public route gives one, so it takes the old one. */
export function FreshBundle({ api, name, old, add }: Props): ReactNode {
  const t = useTranslations('report');
  const errorText = useErrorText();
  const { run, isBusy, problem } = useAction();
  const [stale, setStale] = useState<RefreshedBundle['problems']>([]);
  const refreshAndSave = async (bundleFile: Uint8Array): Promise<void> => {
    const { freshBundleOf } = await import('./online.ts');
    const { bundle, problems } = await freshBundleOf(api, bundleFile);
    setStale(problems);
    download(name, 'application/json', JSON.stringify(bundle, null, 2));
  };
  return (
    <>
      <p>{t('bundle.stillFits')}</p>
      {old ? (
        <div className="row">
          <button
            type="button"
            disabled={isBusy}
            onClick={() => run(() => refreshAndSave(old))}
            data-testid="fresh-bundle-button"
          >
            {t('bundle.saveFresh')}
          </button>
          <span className="hint">{t('bundle.sends')}</span>
        </div>
      ) : (
        <ExtraFileInput
          label={t('bundle.chooseOld')}
          testId="old-bundle-input"
          run={run}
          use={(bundleFile) => add({ bundleFile })}
        />
      )}
      {stale.map((warning) => (
        <p key={warning.code} className="notice warn">
          {t.rich(
            'bundle.notRefreshed',
            isolated({
              reason: <ErrorText>{errorText(warning)}</ErrorText>,
            }),
          )}
        </p>
      ))}
      <Problem>{problem}</Problem>
    </>
  );
}
