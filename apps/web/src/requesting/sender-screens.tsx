import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useFileTask } from '../components/use-file-task.ts';
import { loadFile } from '../signing/saved-ceremonies.ts';
import type { Unlocked } from './carried-file.ts';
import { Composer } from './composer.tsx';
import { FirstStep } from './first-step.tsx';
import { openForRequest, type Start } from './open-for-request.ts';
import { RequestList } from './request-list.tsx';
import { composingIdInAddress, loadRequest, type SavedRequest } from './saved-requests.ts';
import type { Sender } from './sender.ts';
import { SenderTurn, SentScreen } from './sent-screen.tsx';
import { TemplateList } from './template-list.tsx';
import { UnsentDrafts } from './unsent-drafts.tsx';
import type { Sent } from './use-sending.ts';

type Screen =
  | { name: 'list' }
  | { name: 'new'; start?: Start }
  | { name: 'sent'; sent: Sent }
  | { name: 'own-turn'; unlocked: Unlocked };

/** Which of the sender's screens is shown, and the ways between them. */
export function SenderScreens({ sender }: { sender: Sender }): ReactNode {
  const t = useTranslations('templates');

  const [screen, setScreen] = useState<Screen>({ name: 'list' });
  // The task starts before the next render, so it cannot read this from the state.
  const starting = useRef<Start>(undefined);
  const task = useFileTask((...args) => openForRequest(...args, starting.current, t));

  const show = (next: Screen): void => {
    starting.current = next.name === 'new' ? next.start : undefined;
    task.reset();
    setScreen(next);
  };
  const toList = (): void => show({ name: 'list' });
  const compose = (start?: Start, file?: File): void => {
    show({ name: 'new', start });
    if (file) task.start(file);
  };
  const resume = (saved: SavedRequest): void =>
    void loadFile(saved.id).then((file) => compose(saved, file));
  useEffect(() => {
    const id = composingIdInAddress();
    if (id) void loadRequest(id).then((saved) => saved && resume(saved));
  }, []);

  if (task.state.step === 'done')
    return (
      <Composer
        sender={sender}
        opened={task.state.result}
        onSent={(sent) => show({ name: 'sent', sent })}
        onReplaceFile={compose}
        onDiscarded={toList}
      />
    );
  const drafts = (
    <>
      <UnsentDrafts onOpen={resume} />
      <TemplateList onUse={(file) => compose(undefined, file)} />
    </>
  );
  const { login } = sender;
  if (!login || screen.name === 'new')
    return (
      <FirstStep sender={sender} task={task} start={starting.current} onBack={toList}>
        {drafts}
      </FirstStep>
    );
  const loggedIn = { ...sender, login };
  if (screen.name === 'sent')
    return <SentScreen {...screen.sent} sender={loggedIn} onDone={toList} />;
  if (screen.name === 'own-turn') return <SenderTurn {...screen.unlocked} onDone={toList} />;
  return (
    <RequestList
      sender={loggedIn}
      onNew={() => compose()}
      onRevise={compose}
      onSign={(unlocked) => show({ name: 'own-turn', unlocked })}
    >
      {drafts}
    </RequestList>
  );
}
