import type { ReactNode } from 'react';

/** The `<bdi>` tag of a rich message, which keeps a user's text from reordering the sentence. */
export const bdi = (words: ReactNode): ReactNode => <bdi>{words}</bdi>;
