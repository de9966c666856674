import { messageOf } from '@freesign/crypto';
import { useEffect, useState } from 'react';

/** Neither `value` nor `problem` is set until the first answer comes. */
export interface Answer<Value> {
  value?: Value;
  problem?: string;
  reload: () => void;
}

/** Asks when the component appears, and again on `reload`. */
export function useAnswer<Value>(ask: () => Promise<Value>): Answer<Value> {
  const [answer, setAnswer] = useState<Omit<Answer<Value>, 'reload'>>({});
  const reload = (): void => {
    ask().then(
      (value) => setAnswer({ value }),
      (error: unknown) => setAnswer({ problem: messageOf(error) }),
    );
  };
  useEffect(reload, []);
  return { ...answer, reload };
}
