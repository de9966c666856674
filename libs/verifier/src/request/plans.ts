// Which requests a file shows, and whose each field is.
import { turnOfUris, type CertifiedTurn } from '@freesign/evidence';
import {
  ownerOfField,
  readFields,
  readRequestRecord,
  type PdfFile,
  type RequestRecord,
} from '@freesign/pdf';
import { isDamage, type SignedFile } from '../signed-file.ts';
import type { Examined } from '../verify-signature.ts';

/** One signer's place, as the file describes it. */
export interface Role {
  position: number;
  name: string | null;
  /** The field that this role signs, where it was made beforehand. */
  signatureField?: string;
}

/** What a request asks of a file. */
export interface Plan {
  /** The file's length when the request began. */
  from: number;
  /** Set where the sender prepared the file with everyone's fields. */
  preparedSha256?: string;
  roles: Role[];
  /** Whether a certificate's turn is in a request of this description. */
  describes(turn: CertifiedTurn): boolean;
  /** The position of a field's owner, with the sender's name and label for the whole field. */
  ownerOf(field: string): { position: number; whole?: { name: string; label: string } } | undefined;
  /** Its signatures may be older than certificates that name a turn. */
  mayLackTurns?: boolean;
}

/** The requests in a file, oldest first. */
export interface Plans {
  plans: Plan[];
  /** The file has a record of a request that is damaged, or newer than this verifier. */
  hasUnreadableRecord: boolean;
}

/** Where the first signer of a request by hand makes everyone's fields, they get such names. */
const FIELD_BY_HAND = /^FreeSign_([0-9a-z]{8})_([1-9]\d?)_(signature$)?/i;

/** The turn that a signature's certificate was issued for. */
export function turnOf({ cms }: Examined): CertifiedTurn | undefined {
  return cms.intact ? turnOfUris(cms.certificate?.uris) : undefined;
}

/** The length of the file that a signer was given, as far as that can be told. */
export function startOf({ evidence, range }: Examined): number {
  return evidence.original?.version?.source.size ?? range?.gapStart ?? 0;
}

export async function plansOf(file: SignedFile, examined: readonly Examined[]): Promise<Plans> {
  const { plans, hasUnreadableRecord } = await preparedPlans(file, examined);
  plans.push(...(await plansByFieldNames(examined)));
  for (const each of examined) {
    const turn = turnOf(each);
    if (turn && !plans.some((plan) => plan.describes(turn))) plans.push(planOfTurn(turn, each));
  }
  return { plans: plans.sort((a, b) => a.from - b.from), hasUnreadableRecord };
}

/**
 * The newest record, and each earlier one that someone went on to sign. One that nobody signed was
 * only a template for the next.
 */
async function preparedPlans(file: SignedFile, examined: readonly Examined[]): Promise<Plans> {
  const signedVersions = examined.flatMap(({ range }) => range?.version ?? []);
  const plans: Plan[] = [];
  let version: PdfFile | undefined = file.pdf;
  try {
    while (version) {
      const record: RequestRecord | undefined = await readRequestRecord(version);
      if (!record) break;
      plans.push(planOfRecord(record, await file.sha256UpTo(record.preparedLength)));
      version = signedVersions.findLast(({ source }) => source.size < record.preparedLength);
    }
    return { plans, hasUnreadableRecord: false };
  } catch (error) {
    if (!isDamage(error)) throw error;
    return { plans, hasUnreadableRecord: error.code === 'request_record_unreadable' };
  }
}

function planOfRecord(record: RequestRecord, preparedSha256: string): Plan {
  return {
    from: record.preparedLength,
    preparedSha256,
    roles: record.roles.map(({ position, name, signature }) => ({
      position,
      name,
      signatureField: signature,
    })),
    describes: (turn) => turn.preparedSha256 === preparedSha256,
    ownerOf(name) {
      const owner = ownerOfField(record, name);
      return owner && { position: owner.role.position, whole: owner.field };
    },
  };
}

async function plansByFieldNames(examined: readonly Examined[]): Promise<Plan[]> {
  const plans = new Map<string, Plan>();
  for (const first of examined) {
    const [, tag, position] = FIELD_BY_HAND.exec(first.signature.field.name) ?? [];
    if (!tag || position !== '1' || !first.range || plans.has(tag)) continue;
    const roles: Role[] = [];
    for (const { name } of await readFields(first.range.version)) {
      const [, own, place, isSignature] = FIELD_BY_HAND.exec(name) ?? [];
      if (own === tag && isSignature)
        roles.push({ position: Number(place), name: null, signatureField: name });
    }
    plans.set(tag, {
      from: startOf(first),
      roles: roles.sort((a, b) => a.position - b.position),
      describes: (turn) => turn.requestId.slice(4, 12) === tag,
      ownerOf(name) {
        const [, own, place] = FIELD_BY_HAND.exec(name) ?? [];
        return own === tag ? { position: Number(place) } : undefined;
      },
      mayLackTurns: true,
    });
  }
  return [...plans.values()];
}

/** Where no fields were made beforehand, the certificate alone says how many are to sign. */
function planOfTurn({ requestId, total }: CertifiedTurn, first: Examined): Plan {
  return {
    from: startOf(first),
    roles: Array.from({ length: total }, (_, i) => ({ position: i + 1, name: null })),
    describes: (turn) => turn.requestId === requestId,
    ownerOf: () => undefined,
  };
}
