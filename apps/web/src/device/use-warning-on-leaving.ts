import { useEffect } from 'react';

/** Has the browser ask before the tab is closed or reloaded. */
export function useWarningOnLeaving(isWanted: boolean): void {
  useEffect(() => {
    if (!isWanted) return undefined;
    const listening = new AbortController();
    addEventListener('beforeunload', (event) => event.preventDefault(), listening);
    return () => listening.abort();
  }, [isWanted]);
}
