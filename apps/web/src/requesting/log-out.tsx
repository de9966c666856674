import { SentRequests } from '@freesign/client';
import type { ReactNode } from 'react';
import { forgetBulk } from '../bulk/saved-bulk.ts';
import { forgetRequest as forgetTurns } from '../carried/saved-turns.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { forgetEveryKey, hasKeys } from '../keys/index.ts';
import { forgetRequest, requestIdOf, savedRequests } from './saved-requests.ts';
import { forgetTemplate, listTemplates } from './saved-templates.ts';
import type { LoggedIn } from './sender.ts';

const QUESTION =
  'Log out? This browser then forgets your drafts, and the keys to all documents. ' +
  'To open one again you need its link, which we cannot give you: make sure that you have sent ' +
  'or kept it.';

/** A key cannot be had again from the server, so none goes without a question. */
async function mayForget(): Promise<boolean> {
  const isEmpty = !(await hasKeys()) && (await savedRequests()).length === 0;
  return isEmpty || confirm(QUESTION);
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

const TEMPLATES_QUESTION =
  'Remove your templates from this browser too? Cancel keeps them, for whoever uses it next.';

async function offerToForgetTemplates(): Promise<void> {
  const templates = await listTemplates();
  if (templates.length === 0 || !confirm(TEMPLATES_QUESTION)) return;
  for (const { name } of templates) await forgetTemplate(name);
}

/** Leaves nothing for the browser's next user. A login that only runs out keeps the keys. */
export function LogOut({ sender: { api, login, onLogout } }: { sender: LoggedIn }): ReactNode {
  const { run, problem } = useAction();
  const logOut = (where: 'here' | 'everywhere'): void =>
    run(async () => {
      if (!(await mayForget())) return;
      if (where === 'everywhere') await new SentRequests(api, login.token).logOut();
      await forgetDocuments();
      await offerToForgetTemplates();
      onLogout();
    });
  return (
    <>
      <div className="row">
        <span className="hint file-name-in-text">Logged in as {login.email}</span>
        <button
          type="button"
          className="quiet"
          onClick={() => logOut('here')}
          data-testid="log-out-button"
        >
          Log out
        </button>
        <button
          type="button"
          className="quiet"
          onClick={() => logOut('everywhere')}
          data-testid="log-out-everywhere-button"
        >
          Log out everywhere
        </button>
      </div>
      <Problem>{problem}</Problem>
    </>
  );
}
