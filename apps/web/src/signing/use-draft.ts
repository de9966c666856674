import type { CeremonyRecord, Intent } from '@freesign/client';
import { useEffect, useRef, useState } from 'react';
import { showAddress } from '../device/framing.ts';
import { NOTHING_FILLED, type Filling } from '../filling/filling.ts';
import { useFilling, type FillingState } from '../filling/use-filling.ts';
import type { OpenedDocument } from './open-document.ts';
import { keepFile } from './saved-ceremonies.ts';
import {
  draftIdOf,
  draftLinkOf,
  forgetDraft,
  saveDraft,
  type SignerDetails,
} from './saved-drafts.ts';

/** All that the signer has entered, kept on this device until they sign or discard it. */
export interface Draft extends FillingState {
  signer: SignerDetails;
  changeSigner: (changes: Partial<SignerDetails>) => void;
  /** Whether a code that was mailed before the page loaded would sign what the page shows. */
  wasSubmitted: boolean;
  /** Notes that the ceremony now has what the page showed when this was rendered. */
  markSubmitted: () => void;
  discard: () => Promise<void>;
}

/** Who is known to sign before anything is typed. */
export type Person = Pick<Intent, 'name' | 'email'>;

interface Content {
  signer: SignerDetails;
  filling: Filling;
}

/** What a ceremony shows whose draft is gone, or that began before there were drafts. */
function contentOf(intent: Intent): Content {
  const { name, email, mark, look, title, subFilter, variant, target, additions = [] } = intent;
  const markKind = mark?.kind ?? 'typed';
  return {
    signer: { name, email, mark, markKind, look, title, subFilter, variant },
    filling: {
      values: intent.typedValues ?? intent.fill ?? {},
      additions: additions.map((addition) => ({ ...addition, id: crypto.randomUUID() })),
      target,
    },
  };
}

function firstContent({ draft, record, rememberedMark }: OpenedDocument, person: Person): Content {
  if (draft) return draft;
  if (record?.signer) return contentOf(record.signer.intent);
  const markKind = rememberedMark?.kind ?? 'typed';
  return { signer: { ...person, mark: rememberedMark, markKind }, filling: NOTHING_FILLED };
}

export function useDraft(
  opened: OpenedDocument,
  record: CeremonyRecord | undefined,
  person: Person = { name: '', email: '' },
): Draft {
  const { file, summary, turn, carried, draft: resumed } = opened;
  const [first] = useState(() => firstContent(opened, person));
  const [signer, setSigner] = useState(first.signer);
  const state = useFilling(first.filling);
  const { filling } = state;
  const wasSubmitted =
    opened.record?.signer !== undefined &&
    (!resumed || resumed.submittedTo === opened.record.envelopeId);
  const [submitted, setSubmitted] = useState(wasSubmitted ? first : undefined);
  const isDiscarded = useRef(false);

  const id = carried?.draftId ?? draftIdOf(turn?.id ?? summary.sha256);
  const ownLink = carried?.link ?? (turn ? `/sign/${turn.token}` : draftLinkOf(summary.sha256));
  // A carried turn may have to be taken again after its code, so it discards its draft itself.
  const isSigned = !carried && record?.payload !== undefined;
  const copying = useRef<Promise<void>>(undefined);
  const discard = async (): Promise<void> => {
    isDiscarded.current = true;
    await copying.current;
    await forgetDraft(id);
  };

  useEffect(() => {
    if (isSigned || carried) return;
    copying.current = keepFile(id, file);
    if (!record) showAddress(ownLink);
  }, []);

  useEffect(() => {
    // A finished ceremony that is opened again leaves a newer draft of the same file alone.
    if (isSigned && !opened.record?.payload) void discard();
  }, [isSigned]);

  useEffect(() => {
    if (isSigned || isDiscarded.current) return;
    const shows = (content: Content | undefined): boolean =>
      content?.signer === signer && content.filling === filling;
    void saveDraft({
      id,
      sha256: summary.sha256,
      fileName: file.name,
      link: ownLink,
      signer,
      filling,
      isEdited: resumed?.isEdited === true || !shows(first),
      submittedTo: shows(submitted) ? record?.envelopeId : undefined,
    });
  }, [signer, filling, submitted, record?.envelopeId]);

  return {
    ...state,
    signer,
    changeSigner: (changes) => setSigner((now) => ({ ...now, ...changes })),
    wasSubmitted,
    markSubmitted: () => setSubmitted({ signer, filling }),
    discard,
  };
}
