import type { Filling } from './filling.ts';
import { useHistory, type Edited } from './use-history.ts';

/** What the signer has put into the document, and the ways to change it. */
export interface FillingState extends Omit<Edited<Filling>, 'value'> {
  filling: Filling;
}

export function useFilling(first: Filling): FillingState {
  const { value: filling, ...ways } = useHistory(first);
  return { filling, ...ways };
}
