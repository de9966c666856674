// What a host page and its frame say to each other. docs/embedding.md describes it for others.

/** Every message has it as its member `freesign`. */
export const VERSION = 1;

export interface Signer {
  name: string;
  email: string;
}

/** What the host wants signed: a PDF of its own, or a request by its link. */
export type Opening = {
  signer?: Partial<Signer>;
  /** The host's own name for whoever is logged in. It stays in the browser. */
  user?: string;
} & ({ pdf: Blob; name?: string; password?: string } | { link: string });

/** What is known of a signed file. */
export interface SignedFacts {
  sha256: string;
  signer: Signer;
  /** False while others have yet to sign a request. */
  finished: boolean;
  envelope_id?: string;
  request_id?: string;
}

export type Ending = 'declined' | 'cancelled' | 'expired';

export type HostMessage =
  ({ type: 'open' } & Opening) | { type: 'received' | 'not_received'; sha256: string };

export type FrameMessage =
  | { type: 'ready' }
  | { type: 'title'; title: string }
  | ({ type: 'signed'; bytes: ArrayBuffer; name: string } & SignedFacts)
  | { type: 'ended'; status: Ending; request_id: string }
  | { type: 'error'; code: string; message: string };

/** The one window that is listened to, and the origins that it may have. */
export interface Peer {
  window: MessageEventSource | null;
  origins: readonly string[];
}

/**
 * The event's message, if the peer sent it. The origin alone would let in that site's other frames,
 * and the window alone whatever page it has gone to since.
 */
export function messageFrom<Message>(
  peer: Peer,
  { source, origin, data }: Pick<MessageEvent<unknown>, 'source' | 'origin' | 'data'>,
): (Message & { freesign: unknown }) | undefined {
  if (!source || source !== peer.window || !peer.origins.includes(origin)) return undefined;
  if (typeof data !== 'object' || data === null || !('freesign' in data)) return undefined;
  return data as Message & { freesign: unknown };
}

const isText = (value: unknown): boolean => value === undefined || typeof value === 'string';

/** What is wrong with what a host asks for, if anything. Both sides check. */
export function faultOfOpening(opening: object): string | undefined {
  const given: Record<string, unknown> = { ...opening };
  if ((given.pdf === undefined) === (given.link === undefined))
    return 'Give either `pdf` or `link`.';
  if (given.pdf !== undefined && !(given.pdf instanceof Blob))
    return '`pdf` must be a Blob, a File, an ArrayBuffer or a Uint8Array. Fetch a URL first.';
  const wrong = ['link', 'name', 'password', 'user'].find((name) => !isText(given[name]));
  if (wrong) return `\`${wrong}\` must be a string.`;
  const signer = (given.signer ?? {}) as Record<string, unknown>;
  if (typeof signer !== 'object' || !isText(signer.name) || !isText(signer.email))
    return '`signer` must be an object whose `name` and `email` are strings.';
  return undefined;
}
