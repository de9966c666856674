import type { Api, Intent } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { CodeDialog } from '../components/code-dialog.tsx';
import { Problem, StepHeading } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { Finishing } from './finishing.tsx';
import type { OpenedDocument } from './open-document.ts';
import { PasskeyPrompt } from './passkeys.tsx';
import { Placing } from './placing.tsx';
import { SignerForm } from './signer-form.tsx';
import { useCeremony } from './use-ceremony.ts';

/** What a recipient's turn in a request does in its own way. */
export interface TurnParts {
  first: Intent;
  document: (intent: Intent) => ReactNode;
  inputs: (intent: Intent) => ReactNode;
  settle: (intent: Intent) => Intent;
  afterwards: (signed: File, finalSha256: string) => ReactNode;
}

/** An open document, from placing the signature to downloading the result. */
export function SigningScreen({
  api,
  opened,
  turn,
}: {
  api: Api;
  opened: OpenedDocument;
  turn?: TurnParts;
}): ReactNode {
  const ceremony = useCeremony(api, opened);
  const { record } = ceremony;
  const [intent, setIntent] = useState<Intent>(
    record?.signer?.intent ?? turn?.first ?? { name: '', email: '', target: opened.target },
  );
  const [isAskingForCode, setAskingForCode] = useState(record?.signer !== undefined);
  const {
    value: consent,
    problem,
    reload,
  } = useAnswer(() => api.call<ConsentAnswer>('GET', '/api/consent'));

  if (record?.payload)
    return (
      <Finishing
        api={api}
        file={opened.file}
        record={record}
        finish={ceremony.finish}
        afterwards={turn?.afterwards}
      />
    );
  const change = (changes: Partial<Intent>): void =>
    setIntent((current) => ({ ...current, ...changes }));
  return (
    <div className="stack">
      <div className="row apart">
        <StepHeading className="file-name">
          <bdi>{opened.file.name}</bdi>
        </StepHeading>
        {!turn && <a href="/">Choose another file</a>}
      </div>
      <div className="workbench">
        {turn?.document(intent) ?? (
          <Placing opened={opened} intent={intent} onTarget={(target) => change({ target })} />
        )}
        {consent && (
          <SignerForm
            intent={intent}
            consent={consent}
            turnInputs={turn && <>{turn.inputs(intent)}</>}
            onChange={change}
            onSubmit={() =>
              ceremony.proveAddress(turn?.settle(intent) ?? intent, consent).then(setAskingForCode)
            }
          >
            {ceremony.isAwaitingPasskey && <PasskeyPrompt />}
            {record?.isPasskeyRefused && (
              <p className="notice warn">
                Your passkey was not accepted. Continue, and confirm with a code.
              </p>
            )}
          </SignerForm>
        )}
        {problem && (
          <div className="card stack">
            <Problem>{problem}</Problem>
            <button type="button" onClick={reload}>
              Try again
            </button>
          </div>
        )}
      </div>
      {isAskingForCode && consent && record?.signer && (
        <CodeDialog
          email={record.signer.intent.email}
          isMailPrinted={consent.mail_delivery === 'terminal'}
          confirmLabel="Confirm and sign"
          onConfirm={ceremony.confirmCode}
          onResend={() => ceremony.resendCode(consent)}
          onClose={() => setAskingForCode(false)}
        />
      )}
    </div>
  );
}
