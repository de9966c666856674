import { useEffect, useState } from 'react';
import { useErrorText } from '../language/use-error-text.ts';

/** Neither `value` nor `problem` is set until the first answer comes. */
export interface Answer<Value> {
  value?: Value;
  problem?: string;
  reload: () => void;
}

/** Asks when the component appears, and again on `reload`. */
export function useAnswer<Value>(ask: () => Promise<Value>): Answer<Value> {
  const errorText = useErrorText();
  const [answer, setAnswer] = useState<{ value?: Value; error?: unknown }>({});
  const reload = (): void => {
    ask().then(
      (value) => setAnswer({ value }),
      (error: unknown) => setAnswer({ error }),
    );
  };
  useEffect(reload, []);
  const problem = 'error' in answer ? errorText(answer.error) : undefined;
  return { value: answer.value, problem, reload };
}
