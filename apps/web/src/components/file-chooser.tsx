import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from './notice.tsx';
import type { FileTask } from './use-file-task.ts';

const savesData = (): boolean =>
  (navigator as { connection?: { saveData?: boolean } }).connection?.saveData === true;

/** The steps before a PDF is open: choosing it, reading it, and giving its password. */
export function FileChooser({
  task: { state, start, reset, prepare },
  label,
  hint,
  passwordHint,
  isFixed = false,
}: {
  task: FileTask<unknown>;
  label?: string;
  hint?: string;
  passwordHint?: string;
  /** The file was given, and no other may take its place. */
  isFixed?: boolean;
}): ReactNode {
  const t = useTranslations('components.file');
  const isWaiting = state.step === 'choosing' || state.step === 'locked';
  useEffect(() => {
    if (isWaiting && !savesData()) prepare();
  }, [isWaiting]);
  if (state.step === 'reading') {
    return (
      <div className="card stack">
        <label className="field">
          <span>
            {t.rich('reading', { name: state.file.name, bdi: (words) => <bdi>{words}</bdi> })}
          </span>
          <progress value={state.share} data-testid="progress-bar" />
        </label>
        <button type="button" onClick={reset} hidden={isFixed} data-testid="cancel-button">
          {t('cancel')}
        </button>
      </div>
    );
  }
  if (state.step === 'locked') {
    return (
      <form
        className="card stack"
        action={(form) => start(state.file, form.get('password') as string)}
      >
        <Problem>{state.problem}</Problem>
        <label className="field">
          {t('password')}
          <input
            name="password"
            type="password"
            autoComplete="off"
            autoFocus
            required
            data-testid="pdf-password-input"
          />
          <span className="hint">{passwordHint ?? t('passwordHint')}</span>
        </label>
        <div className="row">
          <button className="primary" data-testid="pdf-password-button">
            {t('open')}
          </button>
          <button type="button" onClick={reset} hidden={isFixed}>
            {t('another')}
          </button>
        </div>
      </form>
    );
  }
  return (
    <>
      <DropZone label={label ?? t('choose')} hint={hint ?? t('dropHint')} onFile={start} />
      <Problem>{state.step === 'choosing' && state.problem}</Problem>
    </>
  );
}

function DropZone({
  label,
  hint,
  onFile,
}: {
  label: string;
  hint: string;
  onFile: (file: File) => void;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const take = (): void => {
    const file = input.current?.files?.[0];
    if (file) onFile(file);
  };
  // A file can be chosen before the page's script has loaded.
  useEffect(take, []);
  // A file that is dropped beside the zone would otherwise replace the page.
  useEffect(() => {
    const listening = new AbortController();
    const onDrop = (event: DragEvent): void => {
      event.preventDefault();
      const file = event.dataTransfer?.files[0];
      if (file) onFile(file);
    };
    addEventListener('dragover', (event) => event.preventDefault(), listening);
    addEventListener('drop', onDrop, listening);
    return () => listening.abort();
  }, [onFile]);
  return (
    <label
      className={isOver ? 'drop over' : 'drop'}
      onDragEnter={() => setOver(true)}
      onDragLeave={() => setOver(false)}
    >
      <input
        ref={input}
        type="file"
        accept="application/pdf,.pdf"
        onChange={take}
        data-testid="pdf-file-input"
      />
      <span className="button primary">{label}</span>
      <span className="hint">{hint}</span>
    </label>
  );
}
