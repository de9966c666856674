import {
  fetchRequest,
  fetchVersion,
  mustBeAbleToSign,
  RequestTurn,
  settleIntent,
  type AcceptedConsent,
  type Api,
  type AskPasskey,
  type FetchedVersion,
  type FinishedCeremony,
  type Intent,
  type SenderCode,
  type SettledIntent,
  type TurnRecord,
} from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { useEffect, useRef, useState } from 'react';
import { askPasskey, hasPasskeys } from '../signing/passkeys.tsx';
import type { PageCeremony } from '../signing/use-ceremony.ts';
import { forgetTurn, saveTurn } from './saved-turns.ts';
import type { Version } from './use-version.ts';

export interface TurnOptions {
  api: Api;
  token: string;
  version: Version;
  position: number;
  saved: TurnRecord | undefined;
  senderCode?: SenderCode;
  /** Others have signed meanwhile. The page must show this version. */
  onMovedOn: (fetched: FetchedVersion) => Promise<void>;
  /** The turn counts. */
  onSigned: (ceremony: FinishedCeremony) => Promise<void>;
}

/** How far the steps after the code are. */
export type Finishing =
  | { step: 'signing'; heldBy?: Error }
  | { step: 'moved_on'; since: string; goOn: () => void }
  | { step: 'failed'; error: unknown };

export interface PageTurn extends PageCeremony {
  /** Absent until the code or the passkey is given. */
  finishing: Finishing | undefined;
  /** A code was mailed while the form was not shown, so it opens with the code's dialog. */
  isCodeMailed: boolean;
  /** Why the signer is back at the form. */
  setback: unknown;
  /** Drops the envelope. What was entered stays, in the draft. */
  startAgain: () => Promise<void>;
}

/** After these an envelope is of no more use, and a new one takes its place. */
const ENDED = ['envelope_expired', 'envelope_not_found', 'invitation_replaced'];
const NEEDS_PROOF = ['proof_needed', 'webauthn_assertion_failed', 'webauthn_credential_unknown'];

/** A carried turn, saved at each step, in the shape in which the signing screen drives one. */
export function useTurn(options: TurnOptions, viewedAt: string): PageTurn {
  const { api, token, version, position, saved, senderCode } = options;
  const [record, setRecord] = useState(saved);
  const save = async (next: TurnRecord): Promise<void> => {
    await saveTurn(next);
    setRecord(next);
  };
  const context = { api, token, file: version.file, save };
  const turn = useRef(saved && new RequestTurn(context, saved));
  const [finishing, setFinishing] = useState<Finishing | undefined>(() =>
    saved?.ceremony.payload || saved?.moving ? { step: 'signing' } : undefined,
  );
  const [setback, setSetback] = useState<unknown>();
  const [isAwaitingPasskey, setAwaitingPasskey] = useState(false);
  const [isCodeMailed, setCodeMailed] = useState(false);
  const isRunning = useRef(false);
  /** The request at the version that the signer was last shown. */
  const read = useRef(version.request);
  useEffect(() => {
    read.current = version.request;
  }, [version]);

  async function begin(): Promise<RequestTurn> {
    turn.current = await RequestTurn.begin(context, read.current, position, senderCode);
    return turn.current;
  }

  async function withTurn<Result>(step: (turn: RequestTurn) => Promise<Result>): Promise<Result> {
    try {
      return await step(turn.current ?? (await begin()));
    } catch (error) {
      if (!hasCode(error, ...ENDED)) throw error;
      return step(await begin());
    }
  }

  const ask: AskPasskey = (...challenge) => {
    setAwaitingPasskey(true);
    return askPasskey(...challenge).finally(() => setAwaitingPasskey(false));
  };

  async function showWhatIsNew(fetched: FetchedVersion): Promise<void> {
    const since = turn.current?.record.ceremony.documentSha256 ?? read.current.version.sha256;
    read.current = fetched.request;
    await options.onMovedOn(fetched);
    await new Promise<void>((goOn) => setFinishing({ step: 'moved_on', since, goOn }));
    setFinishing({ step: 'signing' });
  }

  async function finish(): Promise<void> {
    if (!turn.current?.isProved || isRunning.current) return;
    isRunning.current = true;
    setSetback(undefined);
    setCodeMailed(false);
    setFinishing({ step: 'signing' });
    try {
      const ceremony = await turn.current.finish({
        onWaiting: (_, heldBy) => setFinishing({ step: 'signing', heldBy }),
        onMovedOn: showWhatIsNew,
        askPasskey: ask,
      });
      await options.onSigned(ceremony);
    } catch (error) {
      const isBack = hasCode(error, ...NEEDS_PROOF);
      setSetback(isBack ? error : undefined);
      setFinishing(isBack ? undefined : { step: 'failed', error });
    } finally {
      isRunning.current = false;
    }
  }

  useEffect(() => {
    const proceed = (): void => void finish();
    proceed();
    addEventListener('online', proceed);
    return () => removeEventListener('online', proceed);
  }, []);

  async function proveWithoutCode(intent: SettledIntent, consent: ConsentAnswer): Promise<boolean> {
    if (senderCode && (await withTurn((now) => now.confirmAsSender(intent, consent, senderCode))))
      return true;
    if (!hasPasskeys() || record?.ceremony.isPasskeyRefused) return false;
    return withTurn((now) => now.confirmWithPasskey(intent, consent, ask));
  }

  // The link passes in Turnstile's place, so its script never runs beside the key.
  const mailCode = (intent: SettledIntent, consent: AcceptedConsent): Promise<void> =>
    withTurn((now) => now.sendCode(intent, consent));

  async function prove(typed: Intent, consent: ConsentAnswer): Promise<boolean> {
    const intent = await settleIntent(await version.file.document(), { ...typed, viewedAt });
    // Who goes back to change a field can still use the code that they have.
    if (record?.ceremony.signer?.intent.email === intent.email) {
      await turn.current?.revise(intent, consent);
      return true;
    }
    if (await proveWithoutCode(intent, consent)) {
      void finish();
      return false;
    }
    await mailCode(intent, consent);
    return true;
  }

  /** An envelope is made for the newest version, so what others added is shown before the code. */
  async function proveAddress(typed: Intent, consent: ConsentAnswer): Promise<boolean> {
    const now = await fetchRequest(api, token);
    mustBeAbleToSign(now, position);
    if (turn.current?.record.ceremony.signer || now.version.sha256 === read.current.version.sha256)
      return prove(typed, consent);
    // What is refused must be said while the form is still there.
    await settleIntent(await version.file.document(), typed);
    await showWhatIsNew(await fetchVersion(api, token, version.file));
    try {
      const awaitsCode = await prove(typed, consent);
      setCodeMailed(awaitsCode);
      if (awaitsCode) setFinishing(undefined);
      return awaitsCode;
    } catch (error) {
      setSetback(error);
      setFinishing(undefined);
      return false;
    }
  }

  return {
    isCodeMailed,
    record: record?.ceremony,
    isAwaitingPasskey,
    finishing,
    setback,
    proveAddress,
    finish,
    async resendCode() {
      const signer = record?.ceremony.signer;
      if (signer) await mailCode(signer.intent, signer.consent);
    },
    async confirmCode(code) {
      await turn.current?.confirmCode(code);
      void finish();
    },
    async startAgain() {
      await forgetTurn(version.request.request_id, position);
      turn.current = undefined;
      setRecord(undefined);
      setFinishing(undefined);
    },
  };
}
