// What class-validator knows about a DTO class. Refusals and /openapi.json both follow from it.
import { getMetadataStorage, type MetadataStorage } from 'class-validator';

export type Dto = new () => object;

/** One decorator on one member. */
export type Constraint = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

export function constraintsByMember(dto: Dto): Record<string, Constraint[]> {
  const storage = getMetadataStorage();
  return storage.groupByPropertyName(storage.getTargetValidationMetadatas(dto, '', true, false));
}

/** The code with which a wrong value of this member is refused. */
export function errorCodeOf(dto: Dto, member: string): string {
  for (const { context } of constraintsByMember(dto)[member] ?? []) {
    const code = (context as { code?: string } | undefined)?.code;
    if (code) return code;
  }
  return `invalid_${member}`;
}
