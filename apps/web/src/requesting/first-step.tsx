import type { Translator } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FileChooser } from '../components/file-chooser.tsx';
import { StepHeading } from '../components/notice.tsx';
import type { FileTask } from '../components/use-file-task.ts';
import type { Start } from './open-for-request.ts';
import { bdi, linkTo } from './rich-text.tsx';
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

function leadOf(
  { consent }: Sender,
  start: Start | undefined,
  t: Translator<'composing'>,
): ReactNode {
  if (start?.fileName) return t.rich('start.chooseNamed', { name: start.fileName, bdi });
  if (start) return t('start.chooseSame');
  return consent.files ? t('start.carried') : t('start.byHand');
}

/** Choosing the PDF. A sender logs in only when there is something to send or to see. */
export function FirstStep({ sender, task, start, onBack, children }: Props): ReactNode {
  const t = useTranslations('composing');
  const isChoosing = task.state.step === 'choosing';
  const isLanding = !sender.login && !start;
  return (
    <div className="narrow stack">
      {isLanding ? <h1>{t('start.heading')}</h1> : <StepHeading>{t('start.which')}</StepHeading>}
      <p className="lead">{leadOf(sender, start, t)}</p>
      <FileChooser task={task} hint={t('start.drop')} passwordHint={t('start.password')} />
      {isChoosing && !start && children}
      <p className="hint">
        {t.rich('start.tags', {
          tag: '{{signature:Tenant}}',
          code: (tag) => <code>{tag}</code>,
          guide: linkTo('/guides/sending'),
          template: linkTo('/guides/templates'),
        })}
      </p>
      {isChoosing && isLanding && <LoginForm sender={sender} />}
      {isChoosing && !isLanding && (
        <div>
          <button type="button" className="quiet" onClick={onBack}>
            {t('start.back')}
          </button>
        </div>
      )}
    </div>
  );
}
