import { sha256Hex } from '@freesign/crypto';
import type { Decider, DomainEvent } from './decider.ts';
import { mustHold, unknownEvent } from './unreadable-event.ts';

/** How the names of the streams of cosignatures begin. */
export const COSIGNATURES_PREFIX = 'cosigned-';

/** One witness's signature on one checkpoint. */
export interface Cosignature {
  origin: string;
  tree_size: number;
  root_hash: string;
  /** Its verifier key. */
  witness: string;
  /** The signature line, with its newline. */
  line: string;
}

export type Cosigned = DomainEvent<'checkpoint.cosigned', Cosignature>;
export type AddCosignature = { now: string; cosignature: Cosignature };

/** Each checkpoint has a stream of its own, so that none grows long. */
export const cosignaturesStream = ({ origin, tree_size }: Cosignature): string =>
  `${COSIGNATURES_PREFIX}${sha256Hex(origin).slice(0, 8)}-${tree_size}`;

function decide(witnesses: string[], { now, cosignature }: AddCosignature): Cosigned[] {
  if (witnesses.includes(cosignature.witness)) return [];
  return [{ type: 'checkpoint.cosigned', at: now, data: cosignature }];
}

function evolve(witnesses: string[], event: Cosigned): string[] {
  switch (event.type) {
    case 'checkpoint.cosigned':
      mustHold(event, {
        origin: 'string',
        tree_size: 'number',
        root_hash: 'string',
        witness: 'string',
        line: 'string',
      });
      return [...witnesses, event.data.witness];
    default:
      return unknownEvent(event.type);
  }
}

/** Its state is the witnesses that have cosigned. The first cosignature of each is kept. */
export const cosignaturesDecider: Decider<string[], AddCosignature, Cosigned> = {
  initial: [],
  decide,
  evolve,
};
