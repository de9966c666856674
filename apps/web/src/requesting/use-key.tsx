import { isCarried, type RequestAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { useAnswer } from '../components/use-answer.ts';
import { keyOf } from '../device/request-keys.ts';
import { unlock, type Unlocked } from './carried-file.ts';
import { KeyForm } from './key-form.tsx';
import type { LoggedIn } from './sender.ts';

type Task = (unlocked: Unlocked) => void;

export interface RequestKey {
  /** Undefined where this device lacks the key, or the request has none. */
  unlocked: Unlocked | undefined;
  /** Does the task at once, or when the sender has pasted the link. */
  withKey: (task: Task) => void;
  /** Asks for the link, while a task waits for it. */
  form: ReactNode;
}

export function useKey(sender: LoggedIn, request: RequestAnswer): RequestKey {
  const { value: identity, reload } = useAnswer(() => keyOf(request.request_id));
  const [waiting, setWaiting] = useState<{ task: Task }>();
  if (!isCarried(request)) return { unlocked: undefined, withKey: () => undefined, form: null };

  const withKey = async (task: Task): Promise<void> => {
    // Another tab may have opened the link meanwhile.
    const found = await keyOf(request.request_id);
    reload();
    if (found) task({ sender, request, identity: found });
    else setWaiting({ task });
  };
  const takeLink = async (link: string): Promise<void> => {
    const found = await unlock(sender, request, link);
    reload();
    setWaiting(undefined);
    waiting?.task({ sender, request, identity: found });
  };
  return {
    unlocked: identity === undefined ? undefined : { sender, request, identity },
    withKey: (task) => void withKey(task),
    form: waiting && <KeyForm onLink={takeLink} />,
  };
}
