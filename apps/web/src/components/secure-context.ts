import { useEffect, useState } from 'react';

const INSECURE =
  'This page cannot sign, because it was not loaded over HTTPS, ' +
  'and browsers offer their cryptography only to secure pages. ' +
  'Open it at its https:// address, or at localhost on the machine that serves it.';

/** Why this page cannot sign, if it cannot. */
export function useInsecurity(): string | undefined {
  const [problem, setProblem] = useState<string>();
  useEffect(() => setProblem(isSecureContext ? undefined : INSECURE), []);
  return problem;
}
