import {
  Ceremony,
  createEnvelope,
  settleIntent,
  type AcceptedConsent,
  type Api,
  type AskPasskey,
  type CeremonyRecord,
  type Intent,
  type SettledIntent,
} from '@freesign/client';
import { FreeSignError, hasCode } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { useRef, useState } from 'react';
import { turnstileToken } from '../components/turnstile.ts';
import { showAddress } from '../device/framing.ts';
import type { OpenedDocument } from './open-document.ts';
import { askPasskey, hasPasskeys } from './passkeys.tsx';
import { forgetCeremony, keepFile, linkOf, saveCeremony } from './saved-ceremonies.ts';

/** The ceremony, as the signing screen drives it. */
export interface PageCeremony {
  record: CeremonyRecord | undefined;
  isAwaitingPasskey: boolean;
  /** By passkey where there is one. True where a code is awaited instead. */
  proveAddress: (intent: Intent, consent: ConsentAnswer, isListed?: boolean) => Promise<boolean>;
  resendCode: (terms: ConsentAnswer) => Promise<void>;
  confirmCode: (code: string) => Promise<void>;
  finish: () => Promise<unknown>;
}

/**
 * The ceremony, saved at each step, with the page's address set so that a reload finds it again.
 */
export function useCeremony(
  api: Api,
  { document, file, summary, viewedAt, turn, record: resumed }: OpenedDocument,
): PageCeremony {
  const [record, setRecord] = useState(resumed);
  const [isAwaitingPasskey, setAwaitingPasskey] = useState(false);
  const save = async (next: CeremonyRecord): Promise<void> => {
    await saveCeremony({ record: next, fileName: file.name });
    setRecord(next);
  };
  const ceremony = useRef(resumed && new Ceremony(api, document, resumed, save));
  const listed = useRef(resumed?.listed ?? false);

  async function begin(): Promise<Ceremony> {
    const created = await createEnvelope(api, summary.sha256, turn, { listed: listed.current });
    await save(created);
    showAddress(linkOf(created));
    ceremony.current = new Ceremony(api, document, created, save);
    return ceremony.current;
  }

  /** For the steps that the page offers only after the ceremony has begun. */
  function begun(): Ceremony {
    if (!ceremony.current) throw new FreeSignError('otp_not_found', 'Ask for a code first.');
    return ceremony.current;
  }

  /** An envelope that expired while the page was open is replaced. */
  async function withEnvelope<Result>(
    step: (current: Ceremony) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await step(ceremony.current ?? (await begin()));
    } catch (error) {
      if (!hasCode(error, 'envelope_expired')) throw error;
      return step(await begin());
    }
  }

  async function mailCode(
    intent: SettledIntent,
    terms: ConsentAnswer,
    accepted: AcceptedConsent = terms,
  ): Promise<void> {
    await withEnvelope(async (current) =>
      current.sendCode(intent, accepted, await turnstileToken(terms.turnstile_site_key)),
    );
  }

  const ask: AskPasskey = (...challenge) => {
    setAwaitingPasskey(true);
    return askPasskey(...challenge).finally(() => setAwaitingPasskey(false));
  };

  async function proveAddress(
    typed: Intent,
    consent: ConsentAnswer,
    isListed = false,
  ): Promise<boolean> {
    const intent = await settleIntent(document, { ...typed, viewedAt });
    listed.current = isListed;
    // An envelope is listed or not from its start, so a change of mind takes a new one.
    if (record?.listed !== undefined && record.listed !== isListed) {
      await begin();
      await forgetCeremony(record.envelopeId);
    } else if (record?.signer?.intent.email === intent.email) {
      // Who goes back to move the signature can still use the code that they have.
      await begun().revise(intent, consent);
      return true;
    }
    const byPasskey = (current: Ceremony): Promise<boolean> =>
      current.confirmWithPasskey(intent, consent, ask);
    const isConfirmed =
      hasPasskeys() && !record?.isPasskeyRefused && (await withEnvelope(byPasskey));
    if (!isConfirmed) await mailCode(intent, consent);
    await keepFile(begun().record.envelopeId, file);
    return !isConfirmed;
  }

  /** The page may show another language by now, so the text that was accepted is kept. */
  async function resendCode(terms: ConsentAnswer): Promise<void> {
    if (record?.signer) await mailCode(record.signer.intent, terms, record.signer.consent);
  }

  return {
    record,
    isAwaitingPasskey,
    proveAddress,
    resendCode,
    confirmCode: (code) => begun().confirmCode(code),
    finish: () => begun().finish(),
  };
}
