import {
  fetchVersion,
  type Api,
  type FetchedVersion,
  type LocalDocument,
  type RequestFileWork,
} from '@freesign/client';
import type { Remote } from 'comlink';
import { useEffect, useRef, useState } from 'react';
import type { Chosen } from '../components/use-file-task.ts';
import { fonts, inWorker } from '../worker/connect.ts';
import type { Work } from '../worker/worker.ts';

/** What opens a request on this device: its key, or a copy of its newest version. */
export type Access = { identity: string } | Chosen;

/** The request's file, which lives in a worker. */
export interface WorkerFile extends RequestFileWork {
  blob(): Promise<Blob>;
  document(): Promise<Remote<LocalDocument>>;
}

interface Tools {
  work: Remote<Work>;
  file: WorkerFile;
}

/** A version that this device has verified. */
export interface Version extends FetchedVersion, Tools {
  pdf: File;
}

export interface VersionState {
  /** Absent until the first has come, and while the newest cannot be used. */
  version?: Version;
  error?: unknown;
  /** How much of the download is done, from 0 to 1. */
  share?: number;
  /** Fetches what is new. Not while a turn is finishing, which works on the same file. */
  refresh: () => Promise<void>;
  /** Shows a version that a turn has fetched. */
  show: (fetched: FetchedVersion) => Promise<void>;
}

function startWorker(access: Access, signal: AbortSignal): Promise<Tools> {
  return inWorker(signal, async (work) => {
    const file = await ('identity' in access
      ? work.requestFile(access.identity, fonts)
      : work.heldFile(access.file, access.password, fonts));
    // Comlink's types lose the proxy that `document` returns.
    return { work, file: file as unknown as WorkerFile };
  });
}

/**
 * Fetches, decrypts and verifies the newest version. `onOpen` is called before the download, for a
 * caller that wants to try the key.
 */
export function useVersion(
  api: Api,
  token: string,
  access: Access,
  onOpen?: (file: WorkerFile) => Promise<void>,
): VersionState {
  const [state, setState] = useState<Pick<VersionState, 'version' | 'error'>>({});
  const [share, setShare] = useState<number>();
  const [{ signal, end }] = useState(() => {
    const life = new AbortController();
    return { signal: life.signal, end: () => life.abort() };
  });
  const started = useRef<Tools>(undefined);
  const queue = useRef(Promise.resolve());

  async function tools(): Promise<Tools> {
    if (started.current) return started.current;
    const fresh = await startWorker(access, signal);
    await onOpen?.(fresh.file);
    started.current = fresh;
    return fresh;
  }

  async function show(fetched: FetchedVersion): Promise<void> {
    const { work, file } = await tools();
    const pdf = new File([await file.blob()], fetched.name, { type: 'application/pdf' });
    setState(({ version: before }) => {
      // The same file again, so that the view keeps its place.
      const isSame = before?.report.sha256 === fetched.report.sha256;
      return { version: { ...fetched, work, file, pdf: isSame ? before.pdf : pdf } };
    });
  }

  async function fetchAndShow(): Promise<void> {
    setState(({ version }) => ({ version }));
    try {
      const onProgress = (done: number, total: number): void => setShare(done / total);
      await show(await fetchVersion(api, token, (await tools()).file, { onProgress, signal }));
    } catch (error) {
      setState({ error });
    }
  }

  function refresh(): Promise<void> {
    queue.current = queue.current.then(fetchAndShow);
    return queue.current;
  }

  useEffect(() => {
    void refresh();
    return end;
  }, []);
  return { ...state, share, refresh, show };
}
