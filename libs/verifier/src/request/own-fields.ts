// In a request each signer may fill in their own fields, and nobody may touch another's.
import { countPages, type Change, type PdfFile } from '@freesign/pdf';
import { sentenceOf } from '../findings/catalogue.ts';
import { finding, type Finding } from '../findings/finding.ts';
import type { JudgedChange, Step } from '../later-changes.ts';
import type { RequestBreach } from '../report.ts';
import type { Examined } from '../verify-signature.ts';
import { startOf, turnOf, type Plan } from './plans.ts';

/** The steps after the first signature as the requests judge them, and all that these forbid. */
export interface JudgedSteps {
  steps: Step[];
  breaches: Required<RequestBreach>[];
}

const MAX_BREACHES = 100;
/** A step starts at a revision's %%EOF, and a file that was handed on may have a line end more. */
const LINE_END = 2;

export async function judgeSteps(
  plans: readonly Plan[],
  examined: readonly Examined[],
  steps: readonly Step[],
): Promise<JudgedSteps> {
  if (plans.length === 0) return { steps: [...steps], breaches: [] };
  const breaches = new Map<string, Required<RequestBreach>>();
  const judged = ({ from, changes }: Step): Step => {
    const start = from + LINE_END;
    const signer = examined.find(
      (each) => each.range && startOf(each) <= start && start < each.range.end,
    );
    const inForce = plans.filter((plan) => plan.from <= start);
    // What follows a signature is in the same part of the file as that signature.
    const author = signer ?? examined.findLast(({ range }) => range && range.end <= start);
    const position = author ? positionIn(inForce.at(-1), author) : null;
    const all = changes.map((change) => ({
      ...judge(change, inForce, signer),
      isAwaited: addsPlaceToSign(change, plans),
    }));
    for (const { objection } of all) {
      if (!objection) continue;
      const description = sentenceOf(objection);
      breaches.set(description, { position, description, finding: objection });
    }
    return { from, changes: all };
  };
  const first = await firstStep(plans, examined);
  if (first) judged(first);
  const later = steps.map(judged);
  return { steps: later, breaches: [...breaches.values()].slice(0, MAX_BREACHES) };
}

/** A request on a certified file adds its signers' fields before anyone signs them. */
function addsPlaceToSign({ finding: change }: Change, plans: readonly Plan[]): boolean {
  if (change.code !== 'field_added') return false;
  const { field } = change.params;
  return plans.some(({ roles }) => roles.some(({ signatureField }) => signatureField === field));
}

/** The first signer's own revision comes after no signature, but a request judges it too. */
async function firstStep(
  plans: readonly Plan[],
  [first]: readonly Examined[],
): Promise<Step | undefined> {
  const original = first?.evidence.original;
  if (!first?.range || !original?.version) return undefined;
  const from = startOf(first);
  const isPrepared = plans.some((plan) => plan.preparedSha256 && plan.from <= from);
  const pages = isPrepared ? await addedPage(original.version, first.range.version) : [];
  return { from, changes: [...original.changes, ...pages] };
}

/** A first signer may otherwise add a last page, on which anything could stand. */
async function addedPage(before: PdfFile, after: PdfFile): Promise<Change[]> {
  const page = await countPages(after);
  if (page <= (await countPages(before))) return [];
  return [{ kind: 'content', finding: { code: 'page_added', params: { page } }, page }];
}

/** The role that a signer took: that of the field in which they signed. */
function positionIn(plan: Plan | undefined, signer: Examined): number | null {
  const { name } = signer.signature.field;
  const role = plan?.roles.find(({ signatureField }) => signatureField === name);
  if (role) return role.position;
  const turn = turnOf(signer);
  return turn && plan?.describes(turn) ? turn.position : null;
}

function judge(change: Change, plans: readonly Plan[], signer?: Examined): JudgedChange {
  const { field } = change;
  if (typeof field !== 'string') return judgeAddition(change, plans.at(-1), signer);
  for (const plan of plans) {
    const owner = plan.ownerOf(field);
    if (!owner) continue;
    const labelled = withLabel(change, owner.whole);
    if (signer && positionIn(plan, signer) === owner.position) return { ...labelled, isOwn: true };
    // Whether a signature belongs in its field is told by its certificate.
    if (change.finding.code === 'signature_added') return labelled;
    const role = plan.roles.find(({ position }) => position === owner.position)?.name ?? null;
    const whose = { role, position: owner.position };
    return {
      ...labelled,
      objection: finding('forbidden_by_role', { change: labelled.finding, ...whose }),
    };
  }
  return change;
}

/** A prepared file has all its pages and fields, so a signer of its request adds none. */
function judgeAddition(change: Change, plan: Plan | undefined, signer?: Examined): JudgedChange {
  if (!plan?.preparedSha256 || !signer || positionIn(plan, signer) === null) return change;
  const cause: Finding = change.finding;
  const isAddition = cause.code === 'page_added' || cause.code === 'field_added';
  return isAddition
    ? { ...change, objection: finding('forbidden_by_request', { change: cause }) }
    : change;
}

/** The buttons of a radio group are fields of their own, and are told as one. */
function withLabel(change: Change, whole?: { name: string; label: string }): Change {
  const cause = change.finding;
  if (!whole || !('field' in cause.params)) return change;
  const params = { ...cause.params, field: whole.name, label: whole.label };
  return { ...change, finding: { ...cause, params } as typeof cause };
}
