import { useId, type ComponentProps, type ReactNode } from 'react';

/** A button whose name alone would not tell a newcomer what it gives. */
export function ExplainedButton({
  hint,
  ...button
}: ComponentProps<'button'> & { hint: string }): ReactNode {
  const hintId = useId();
  return (
    <div className="explained">
      <button type="button" className="quiet" aria-describedby={hintId} {...button} />
      <p id={hintId} className="hint">
        {hint}
      </p>
    </div>
  );
}
