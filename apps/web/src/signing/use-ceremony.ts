import {
  Ceremony,
  createEnvelope,
  settleIntent,
  type Api,
  type CeremonyRecord,
  type Intent,
  type SettledIntent,
} from '@freesign/client';
import { hasCode } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { useRef, useState } from 'react';
import type { OpenedDocument } from './open-document.ts';
import { keepFile, linkOf, saveCeremony } from './saved-ceremonies.ts';

export interface PageCeremony {
  record: CeremonyRecord | undefined;
  sendCode: (intent: Intent, consent: ConsentAnswer) => Promise<void>;
  resendCode: (consent: ConsentAnswer) => Promise<void>;
  confirmCode: (code: string) => Promise<void>;
  finish: () => Promise<unknown>;
}

/** The ceremony, saved at each step, with the page's address set so that a reload finds it again. */
export function useCeremony(
  api: Api,
  { document, file, summary, viewedAt, record: resumed }: OpenedDocument,
): PageCeremony {
  const [record, setRecord] = useState(resumed);
  const save = async (next: CeremonyRecord): Promise<void> => {
    await saveCeremony({ record: next, fileName: file.name });
    setRecord(next);
  };
  const ceremony = useRef(resumed && new Ceremony(api, document, resumed, save));

  async function begin(): Promise<Ceremony> {
    const created = await createEnvelope(api, summary.sha256);
    await save(created);
    history.replaceState(null, '', linkOf(created));
    return (ceremony.current = new Ceremony(api, document, created, save));
  }

  async function sendCode(typed: Intent, consent: ConsentAnswer): Promise<void> {
    const intent = await settleIntent(document, { ...typed, viewedAt });
    // Who goes back to move the signature can still use the code that they have.
    await (record?.signer?.intent.email === intent.email
      ? ceremony.current!.revise(intent)
      : mailCode(intent, consent));
  }

  async function mailCode(intent: SettledIntent, consent: ConsentAnswer): Promise<void> {
    try {
      await (ceremony.current ?? (await begin())).sendCode(intent, consent);
    } catch (error) {
      if (!hasCode(error, 'envelope_expired')) throw error;
      await (await begin()).sendCode(intent, consent);
    }
    await keepFile(ceremony.current!.record.envelopeId, file);
  }

  return {
    record,
    sendCode,
    resendCode: (consent) => mailCode(record!.signer!.intent, consent),
    confirmCode: (code) => ceremony.current!.confirmCode(code),
    finish: () => ceremony.current!.finish(),
  };
}
