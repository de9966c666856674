import type { ReactNode } from 'react';
import type { Action } from '../components/use-action.ts';

const MAX_BYTES = 2 ** 24;

interface Props {
  label: string;
  testId: string;
  run: Action['run'];
  use: (bytes: Uint8Array) => Promise<void>;
}

/** Takes a small file that goes with the PDF, such as its proof bundle. */
export function ExtraFileInput({ label, testId, run, use }: Props): ReactNode {
  const take = async (file: File): Promise<void> => {
    if (file.size > MAX_BYTES)
      throw new Error('That file is too large to be what is asked for here.');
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
