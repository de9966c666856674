import type { SignatureReport } from '@freesign/verifier';
import type { ReactNode } from 'react';
import type { Chosen } from '../../components/use-file-task.ts';

interface Props {
  chosen: Chosen;
  signature: SignatureReport;
  /** Compares at once. Otherwise nothing is read or drawn until the user asks. */
  startsOpen?: boolean;
}

/** The pages that differ between the version that was signed and the whole file. */
export function WhatChanged(props: Props): ReactNode {
  void props;
  return null;
}
