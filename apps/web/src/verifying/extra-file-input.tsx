import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Action } from '../components/use-action.ts';
import { TranslatedError } from '../language/error-text.ts';

const MAX_BYTES = 2 ** 24;

interface Props {
  label: string;
  testId: string;
  run: Action['run'];
  use: (bytes: Uint8Array) => Promise<void>;
}

/** Takes a small file that goes with the PDF, such as its proof bundle. */
export function ExtraFileInput({ label, testId, run, use }: Props): ReactNode {
  const t = useTranslations('verifying.further');
  const take = async (file: File): Promise<void> => {
    if (file.size > MAX_BYTES) throw new TranslatedError('file_too_large', t('tooLarge'));
    await use(new Uint8Array(await file.arrayBuffer()));
  };
  return (
    <label className="field screen-only">
      {label}
      <input
        type="file"
        className="hint"
        onChange={({ target: { files } }) => {
          const file = files?.[0];
          if (file) run(() => take(file));
        }}
        data-testid={testId}
      />
    </label>
  );
}
