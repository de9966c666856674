// A request as the sender has composed it so far, and the edits of it. Plain and unchecked data, so
// that it can be undone and kept in the browser's storage.
import { templateOfProposals, type Template, type TemplateField } from '@freesign/client';
import type { SigningOrder } from '@freesign/domain';
import type { Language, Translator } from '@freesign/messages';
import { isAutomatic, unnamedRole, type FieldSpec, type Proposals } from '@freesign/pdf';

export interface DraftPerson {
  /** Stays the same while people are reordered. */
  key: string;
  name: string;
  email: string;
  /** Of their mails and their invitation. Without one, it is the sender's. */
  language?: Language;
}

export interface DraftSigner extends DraftPerson {
  /** What the document calls them. Empty where it does not say. */
  role: string;
  /** The sender, whose name and address then stand for this signer's. */
  isMe: boolean;
  /** An index into the signers' colours. */
  colour: number;
}

/** Stands for a signer's key in what the sender fills in beforehand. */
export const PREFILLED = 'sender';

export interface DraftField extends Omit<FieldSpec, 'position'> {
  id: string;
  /** A signer's key, or `PREFILLED`. */
  owner: string;
  label: string;
  required: boolean;
  /** The document proposed it. */
  isProposed?: boolean;
  /** The document did not say whose it is, and the sender has not either. */
  isGuess?: boolean;
  /** The sender typed its label, which is then shown as typed in every language. */
  hasOwnLabel?: boolean;
}

export interface Draft {
  signers: DraftSigner[];
  fields: DraftField[];
  copies: DraftPerson[];
  senderName: string;
  senderEmail: string;
  title: string;
  message: string;
  order: SigningOrder;
  /** The last day, as a date input has it. Empty for the server's default. */
  expiresOn: string;
  /** 0 for no reminders. */
  remindEveryDays: number;
  isByHand: boolean;
  /** It began as a saved template. */
  isFromTemplate?: boolean;
}

export const newPerson = (): DraftPerson => ({ key: crypto.randomUUID(), name: '', email: '' });

export function newSigner(others: readonly DraftSigner[], role = ''): DraftSigner {
  let colour = 0;
  while (others.some((other) => other.colour === colour)) colour++;
  return { ...newPerson(), role, isMe: /^(me|sender)$/i.test(role), colour };
}

/** A signer's role as a file holds it, which is the same in every language. */
export const roleOf = ({ role }: DraftSigner, index: number): string =>
  role || unnamedRole(index + 1);

/** What the page calls a role: one that nobody has named is in the reader's language. */
export function shownRole(role: string, t: Translator<'composing'>): string {
  const number = /^Signer ([1-9]\d*)$/.exec(role)?.[1];
  return number ? t('signers.numbered', { number: Number(number) }) : role;
}

const hasValue = ({ value }: TemplateField): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);

function fieldOf(proposal: TemplateField, signers: readonly DraftSigner[]): DraftField {
  const { role, source, isSenders, ...spec } = proposal;
  const isProposed = source !== 'template' || Boolean(spec.tags ?? spec.existing);
  const field = { ...spec, id: crypto.randomUUID(), isProposed };
  // No signing fills in the sender's name or date, so they are typed.
  if (isSenders)
    return { ...field, type: isAutomatic(spec.type) ? 'text' : spec.type, owner: PREFILLED };
  const named = signers.find((signer) => signer.role === role);
  if (named) return { ...field, owner: named.key };
  // What the sender wrote into the form before they dropped it is not for a signer to change.
  if (source === 'form' && hasValue(proposal))
    return { ...field, owner: PREFILLED, required: false };
  return { ...field, owner: signers[0]?.key ?? PREFILLED, isGuess: true };
}

/** Those who mostly send the contract that names them. */
const LIKELY_SENDER = /^(landlord|lessor|vermieter|bailleur|arrendador|locatore|verhuurder)$/i;

/** A signer for each role that the document names, with the fields that it proposes. */
export function draftOf(proposals: Proposals): Draft {
  const draft = draftOfTemplate(templateOfProposals(proposals));
  const { signers } = draft;
  const likely = signers.find(({ role }) => LIKELY_SENDER.test(role));
  if (likely && signers.length > 1 && !signers.some(({ isMe }) => isMe)) likely.isMe = true;
  return draft;
}

/** A draft that lacks only its people. */
export function draftOfTemplate(template: Template): Draft {
  const { roles, senderRoles, fields, languages } = template;
  const signers: DraftSigner[] = [];
  for (const role of roles.length > 0 ? roles : [''])
    signers.push({
      ...newSigner(signers, role),
      isMe: senderRoles.includes(role),
      language: new Map(languages).get(role),
    });
  return {
    signers,
    fields: fields.map((proposal) => fieldOf(proposal, signers)),
    copies: [],
    senderName: '',
    senderEmail: '',
    title: template.title ?? '',
    message: template.message ?? '',
    order: template.order ?? 'in_order',
    expiresOn: '',
    remindEveryDays: template.remindEveryDays ?? 3,
    isByHand: false,
  };
}

/**
 * The same request for another file. People keep their roles, the new file's proposals replace the
 * old one's, and what the sender placed stays where its page is still there.
 */
export function carriedOver(draft: Draft, proposals: Proposals, pageCount: number): Draft {
  const signers = draft.signers.map((signer) => ({ ...signer }));
  const { roles, fields } = templateOfProposals(proposals);
  for (const role of roles) {
    if (signers.some((signer) => signer.role === role)) continue;
    const free = signers.find((signer) => !roles.includes(signer.role));
    if (free) free.role = role;
    else signers.push(newSigner(signers, role));
  }
  const placed = draft.fields.filter(
    ({ isProposed, placement }) =>
      !isProposed && placement.page <= pageCount && !proposals.signaturesOnly,
  );
  const proposed = fields.map((proposal) => fieldOf(proposal, signers));
  return { ...draft, signers, fields: [...proposed, ...placed] };
}

/**
 * Where the signer before holds several lines to sign on that name nobody, the new one takes the
 * second, and the dates, names and lines that follow it.
 */
export function withAnotherSigner(draft: Draft): Draft {
  const signer = newSigner(draft.signers);
  const before = draft.signers.at(-1)?.key;
  const guesses = draft.fields.filter(({ owner, isGuess }) => isGuess && owner === before);
  const second = guesses.filter(({ type }) => type === 'signature')[1];
  const taken = second ? guesses.slice(guesses.indexOf(second)) : [];
  const isTaken = (field: DraftField): boolean =>
    taken.includes(field) && ['signature', 'date', 'name'].includes(field.type);
  return {
    ...draft,
    signers: [...draft.signers, signer],
    fields: draft.fields.map((field) => (isTaken(field) ? { ...field, owner: signer.key } : field)),
  };
}

export const withSigner = (draft: Draft, key: string, changes: Partial<DraftSigner>): Draft => ({
  ...draft,
  signers: draft.signers.map((each) => (each.key === key ? { ...each, ...changes } : each)),
});

/** Their fields go too, but for those that were theirs only by a guess. */
export function withoutSigner(draft: Draft, key: string): Draft {
  const signers = draft.signers.filter((signer) => signer.key !== key);
  const heir = signers.at(-1)?.key ?? PREFILLED;
  const fields = draft.fields
    .filter(({ owner, isGuess }) => owner !== key || isGuess)
    .map((field) => (field.owner === key ? { ...field, owner: heir } : field));
  return { ...draft, signers, fields };
}

export function withEarlierSigner(draft: Draft, index: number): Draft {
  const [before, signer] = [draft.signers[index - 1], draft.signers[index]];
  if (!before || !signer) return draft;
  return { ...draft, signers: draft.signers.toSpliced(index - 1, 2, signer, before) };
}

export const withField = (draft: Draft, id: string, changes: Partial<DraftField>): Draft => ({
  ...draft,
  fields: draft.fields.map((field) => (field.id === id ? { ...field, ...changes } : field)),
});

export const withoutField = (draft: Draft, id: string): Draft => ({
  ...draft,
  fields: draft.fields.filter((field) => field.id !== id),
});
