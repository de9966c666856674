import {
  COSIGNATURES_PREFIX,
  cosignaturesDecider,
  toDomainEvent,
  type AuditEvent,
  type Cosignature,
  type Cosigned,
} from '@freesign/domain';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projection.ts';
import { CosignatureRow } from './cosignature.entities.ts';
import { Cosignatures1797811200190 } from './cosignature.migration.ts';

export const isCosignature = ({ envelope_id }: AuditEvent): boolean =>
  envelope_id.startsWith(COSIGNATURES_PREFIX);

/** Throws where this process cannot read the event. */
export function cosignatureIn(stored: AuditEvent): Cosignature {
  const event = toDomainEvent<Cosigned>(stored);
  cosignaturesDecider.evolve([], event);
  const { origin, tree_size, root_hash, witness, line } = event.data;
  return { origin, tree_size, root_hash, witness, line };
}

export const cosignatureProjection: Projection = {
  entities: [CosignatureRow],
  migrations: [Cosignatures1797811200190],
  async apply(manager, events) {
    const rows = events
      .filter(isCosignature)
      .map((event) => ({ ...cosignatureIn(event), cosigned_at: event.created_at }));
    await saveRows(manager, CosignatureRow, rows);
  },
};
