import type { ReactNode } from 'react';
import { FileChooser } from '../components/file-chooser.tsx';
import { StepHeading } from '../components/notice.tsx';
import type { FileTask } from '../components/use-file-task.ts';
import type { Start } from './open-for-request.ts';
import { LoginForm } from './sender-login.tsx';
import type { Sender } from './sender.ts';

interface Props {
  sender: Sender;
  task: FileTask<unknown>;
  /** A draft that waits for its file. */
  start: Start | undefined;
  onBack: () => void;
  /** Shown under the drop zone. */
  children: ReactNode;
}

function leadOf({ consent }: Sender, start: Start | undefined): ReactNode {
  if (start) {
    const same = start.fileName ? <bdi>{start.fileName}</bdi> : 'the same PDF';
    return <>Choose {same}, or a new version of it. The people and your settings stay.</>;
  }
  return consent.files
    ? 'Name the people and send them one link. Everyone ends up with the signed PDF, which the ' +
        'server carries encrypted and can never read.'
    : 'Name the people, and we invite each in turn. The PDF passes between you by mail or chat.';
}

/** Choosing the PDF. A sender logs in only when there is something to send or to see. */
export function FirstStep({ sender, task, start, onBack, children }: Props): ReactNode {
  const isChoosing = task.state.step === 'choosing';
  const isLanding = !sender.login && !start;
  return (
    <div className="narrow stack">
      {isLanding ? (
        <h1>Ask others to sign</h1>
      ) : (
        <StepHeading>Which PDF should they sign?</StepHeading>
      )}
      <p className="lead">{leadOf(sender, start)}</p>
      <FileChooser
        task={task}
        hint="or drop it here. Nothing is sent yet."
        passwordHint="The server never learns it. The link that you send opens the PDF without it."
      />
      {isChoosing && !start && children}
      <p className="hint">
        We find a form’s fields and the lines to sign on. A tag such as{' '}
        <code>{'{{signature:Tenant}}'}</code> in the text becomes that person’s field. The{' '}
        <a href="/guides/sending">guide</a> lists them all. To send it often, save it as a{' '}
        <a href="/guides/templates">template</a>.
      </p>
      {isChoosing && isLanding && <LoginForm sender={sender} />}
      {isChoosing && !isLanding && (
        <div>
          <button type="button" className="quiet" onClick={onBack}>
            Go back
          </button>
        </div>
      )}
    </div>
  );
}
