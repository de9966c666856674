import { FreeSignError } from '@freesign/crypto';
import { useState } from 'react';
import { useErrorText } from '../language/use-error-text.ts';
import type { Added, Filling } from './filling.ts';

/** A refusal that is about one field, by its name, or one addition. */
interface Refusal {
  error: FreeSignError;
  field?: string;
  added?: Added;
}

/** A refusal as it is shown, in the page's language. */
export interface Fault extends Refusal {
  message: string;
}

/** A fault as the form's fields show it. */
export const errorsOf = (fault: Fault | undefined): Record<string, string> =>
  fault?.field === undefined ? {} : { [fault.field]: fault.message };

/** Undefined for any other error. `additions` are those that the failed step was given. */
export function faultOf(error: unknown, additions: Added[]): Refusal | undefined {
  if (!(error instanceof FreeSignError)) return undefined;
  const { field, addition } = error as Error & { field?: string; addition?: number };
  const added = addition === undefined ? undefined : additions[addition];
  if (added !== undefined) return { error, added };
  return field === undefined ? undefined : { error, field };
}

/** Keeps a fault until the signer changes the filling. */
export function useFault(filling: Filling): [Fault | undefined, (fault?: Refusal) => void] {
  const errorText = useErrorText();
  const [found, setFound] = useState<{ fault: Refusal | undefined; filling: Filling }>();
  const shown = found?.filling === filling ? found.fault : undefined;
  return [
    shown && { ...shown, message: errorText(shown.error) },
    (fault) => setFound({ fault, filling }),
  ];
}
