'use client';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem, StepHeading } from '../components/notice.tsx';
import { UndrawableNote } from '../components/undrawable-note.tsx';
import { useFileTask } from '../components/use-file-task.ts';
import { useLanguage } from '../language/use-language.ts';
import { RequestsPage } from '../requesting/requests-page.tsx';
import { bdi, strong } from '../requesting/rich-text.tsx';
import {
  forgetRows,
  loadBulkTemplate,
  saveChoices,
  type Choices,
} from '../requesting/saved-bulk.ts';
import { LoginForm } from '../requesting/sender-login.tsx';
import type { LoggedIn, Sender } from '../requesting/sender.ts';
import { ListForm } from './list-form.tsx';
import { openForBulk, type OpenedForBulk } from './open-for-bulk.ts';
import { PlanView } from './plan-view.tsx';
import { useBulk } from './use-bulk.ts';

function BulkRun({ sender, opened }: { sender: LoggedIn; opened: OpenedForBulk }): ReactNode {
  const t = useTranslations('bulk');
  const language = useLanguage();
  const { name } = opened.file;
  const [choices, setChoices] = useState(opened.choices);
  const bulk = useBulk(sender, opened);
  const { plan, progress, check } = bulk;
  useEffect(() => void saveChoices(name, choices), [choices]);
  useEffect(() => {
    if (choices.list && choices.senderName) check(choices);
  }, []);
  // A plan holds its problems as text, and the sender's language as a term.
  useEffect(() => {
    if (plan && !bulk.isBusy && plan.job.terms.language !== language) check(choices);
  }, [language, plan, bulk.isBusy]);
  const checkWith = (changes: Partial<Choices>): void => {
    setChoices({ ...choices, ...changes });
    check({ ...choices, ...changes });
  };
  const forget = (): void => {
    if (confirm(t('forgetQuestion'))) void forgetRows(name).then(() => check(choices));
  };
  const status = (
    <>
      {progress && (
        <div className="stack tight">
          <label className="field">
            {progress.words}
            <progress value={progress.share} data-testid="progress-bar" />
          </label>
          <div>
            <button type="button" onClick={bulk.stop} data-testid="stop-button">
              {t('stop')}
            </button>
          </div>
        </div>
      )}
      <Problem>{bulk.problem}</Problem>
    </>
  );
  if (!plan)
    return (
      <ListForm
        {...{ opened, choices }}
        isBusy={bulk.isBusy}
        onChange={(changes) => setChoices((now) => ({ ...now, ...changes }))}
        onCheck={() => check(choices)}
      >
        <UndrawableNote
          document={opened.document}
          title={choices.title}
          roles={opened.template.roles}
        />
        {status}
      </ListForm>
    );
  return (
    <PlanView
      {...{ sender, plan, bulk }}
      listName={choices.list?.name ?? ''}
      onIgnore={(more) => checkWith({ ignoredColumns: [...choices.ignoredColumns, ...more] })}
      onForget={forget}
    >
      {status}
    </PlanView>
  );
}

function BulkScreens({ sender }: { sender: Sender }): ReactNode {
  const t = useTranslations('bulk');
  const logins = useTranslations('requests.login');
  const task = useFileTask(openForBulk);
  useEffect(() => void loadBulkTemplate().then((file) => file && task.start(file)), []);
  const { login } = sender;
  const opened = task.state.step === 'done' ? task.state.result : undefined;
  return (
    <div className="wide stack">
      <a href="/requests">{t('back')}</a>
      <StepHeading>{t('heading')}</StepHeading>
      {opened ? (
        <p className="file-name-in-text">
          {t.rich('leadNamed', { name: opened.file.name, strong, bdi })}{' '}
          <button type="button" className="quiet" onClick={task.reset}>
            {t('another')}
          </button>
        </p>
      ) : (
        <>
          <p className="lead">{t('lead')}</p>
          <FileChooser task={task} label={t('choose')} />
        </>
      )}
      {opened && !login && <LoginForm sender={sender} heading={logins('first')} />}
      {opened && login && <BulkRun sender={{ ...sender, login }} opened={opened} />}
    </div>
  );
}

/** A template and a CSV, from the check of every row to the list of links. */
export function BulkPage(): ReactNode {
  return <RequestsPage Screens={BulkScreens} />;
}
