import type { Mark } from '@freesign/client';
import { del, get, set } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';

const KEY = 'signature-v1';

/** The drawing or image that the signer asked this browser to keep. */
export const rememberedMark = (): Promise<Mark | undefined> =>
  ifPossible(() => get<Mark>(KEY, store('marks')));

/** Without a mark, it forgets the one that is kept. */
export const rememberMark = (mark: Mark | undefined): Promise<void> =>
  ifPossible(() => (mark ? set(KEY, mark, store('marks')) : del(KEY, store('marks'))));
