import { FreeSignError } from '@freesign/crypto';
import { useState } from 'react';
import type { Added, Filling } from './filling.ts';

/** A refusal that is about one field, by its name, or one addition. */
export interface Fault {
  message: string;
  field?: string;
  added?: Added;
}

/** A fault as the form's fields show it. */
export const errorsOf = (fault: Fault | undefined): Record<string, string> =>
  fault?.field === undefined ? {} : { [fault.field]: fault.message };

/** Undefined for any other error. `additions` are those that the failed step was given. */
export function faultOf(error: unknown, additions: Added[]): Fault | undefined {
  if (!(error instanceof FreeSignError)) return undefined;
  const { message, field, addition } = error as Error & { field?: string; addition?: number };
  const added = addition === undefined ? undefined : additions[addition];
  if (added !== undefined) return { message, added };
  return field === undefined ? undefined : { message, field };
}

/** Keeps a fault until the signer changes the filling. */
export function useFault(filling: Filling): [Fault | undefined, (fault?: Fault) => void] {
  const [found, setFound] = useState<{ fault: Fault | undefined; filling: Filling }>();
  const shown = found?.filling === filling ? found.fault : undefined;
  return [shown, (fault) => setFound({ fault, filling })];
}
