import type { ReactNode } from 'react';

/** The `<ltr>` tag of a rich message, for an address or a host's name. */
export const ltr = (words: ReactNode): ReactNode => <bdi dir="ltr">{words}</bdi>;
