// The frame's side of the conversation with the page around it.
import { FreeSignError, messageOf } from '@freesign/crypto';
import {
  faultOfOpening,
  messageFrom,
  VERSION,
  type FrameMessage,
  type HostMessage,
  type Opening,
  type SignedFacts,
} from './messages.ts';

/** The page around the frame. Once it has spoken, no other origin is told or heard. */
export class Host {
  constructor(readonly origin: string) {}

  /** As the signer knows it. */
  get name(): string {
    return new URL(this.origin).host;
  }

  tell(message: FrameMessage, transfer: Transferable[] = []): void {
    parent.postMessage({ freesign: VERSION, ...message }, this.origin, transfer);
  }

  report(error: unknown): void {
    const { code } = (error ?? {}) as { code?: unknown };
    const message = messageOf(error);
    this.tell({ type: 'error', code: typeof code === 'string' ? code : 'failed', message });
  }

  /** Whether the host has taken the file. Bytes are sent, since they outlive the frame. */
  async handOver(file: File, facts: SignedFacts): Promise<boolean> {
    const bytes = await file.arrayBuffer();
    const listening = new AbortController();
    return new Promise((resolve) => {
      const hear = (event: MessageEvent): void => {
        const message = messageFrom<HostMessage>({ window: parent, origins: [this.origin] }, event);
        if (message?.freesign !== VERSION) return;
        if (message.type !== 'received' && message.type !== 'not_received') return;
        if (message.sha256 !== facts.sha256) return;
        listening.abort();
        resolve(message.type === 'received');
      };
      addEventListener('message', hear, listening);
      this.tell({ type: 'signed', bytes, name: file.name, ...facts }, [bytes]);
    });
  }
}

function faultOf(message: Opening & { freesign: unknown }): FreeSignError | undefined {
  if (message.freesign !== VERSION)
    return new FreeSignError(
      'unsupported_version',
      `This frame speaks version ${VERSION}. Load /embed.js from the same service.`,
    );
  const fault = faultOfOpening(message);
  return fault ? new FreeSignError('invalid_options', fault) : undefined;
}

/** Waits until a listed parent says what is to be signed. One frame opens one document. */
export function meetHost(origins: string[]): Promise<{ host: Host; opening: Opening }> {
  const listening = new AbortController();
  return new Promise((resolve, reject) => {
    const hear = (event: MessageEvent): void => {
      const message = messageFrom<HostMessage>({ window: parent, origins }, event);
      if (message?.type !== 'open') return;
      listening.abort();
      const host = new Host(event.origin);
      const fault = faultOf(message);
      if (!fault) return resolve({ host, opening: message });
      host.report(fault);
      reject(fault);
    };
    addEventListener('message', hear, listening);
    // Which of the listed origins the parent has is not known yet, and this tells it nothing.
    parent.postMessage({ freesign: VERSION, type: 'ready' }, '*');
  });
}
