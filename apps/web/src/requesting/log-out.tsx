import { SentRequests } from '@freesign/client';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { forgetRequest as forgetTurns } from '../carried/saved-turns.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { forgetEveryKey, hasKeys } from '../device/request-keys.ts';
import { ltr } from './rich-text.tsx';
import { forgetBulk } from './saved-bulk.ts';
import { forgetRequest, requestIdOf, savedRequests } from './saved-requests.ts';
import { forgetTemplate, listTemplates } from './saved-templates.ts';
import type { LoggedIn } from './sender.ts';

/** A key cannot be had again from the server, so none goes without a question. */
async function mayForget(question: string): Promise<boolean> {
  const isEmpty = !(await hasKeys()) && (await savedRequests()).length === 0;
  return isEmpty || confirm(question);
}

async function forgetDocuments(): Promise<void> {
  await forgetEveryKey();
  await forgetBulk();
  for (const saved of await savedRequests()) {
    const requestId = requestIdOf(saved);
    if (requestId) await forgetTurns(requestId, saved.draft?.signers.length ?? 0);
    await forgetRequest(saved.id);
  }
}

async function offerToForgetTemplates(question: string): Promise<void> {
  const templates = await listTemplates();
  if (templates.length === 0 || !confirm(question)) return;
  for (const { name } of templates) await forgetTemplate(name);
}

/** Leaves nothing for the browser's next user. A login that only runs out keeps the keys. */
export function LogOut({ sender: { api, login, onLogout } }: { sender: LoggedIn }): ReactNode {
  const t = useTranslations('requests');
  const { run, problem } = useAction();
  const logOut = (where: 'here' | 'everywhere'): void =>
    run(async () => {
      if (!(await mayForget(t('login.outQuestion')))) return;
      if (where === 'everywhere') await new SentRequests(api, login.token).logOut();
      await forgetDocuments();
      await offerToForgetTemplates(t('login.templatesQuestion'));
      onLogout();
    });
  return (
    <>
      <div className="row small-actions">
        <span className="hint file-name-in-text">
          {t.rich('login.as', { email: login.email, ltr })}
        </span>
        <button
          type="button"
          className="quiet"
          onClick={() => logOut('here')}
          data-testid="log-out-button"
        >
          {t('login.out')}
        </button>
        <button
          type="button"
          className="quiet"
          onClick={() => logOut('everywhere')}
          data-testid="log-out-everywhere-button"
        >
          {t('login.everywhere')}
        </button>
      </div>
      <Problem>{problem}</Problem>
    </>
  );
}
