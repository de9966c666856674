import { Readable } from 'node:stream';
import { createTransport, type SendMailOptions } from 'nodemailer';
import { isLoopback, type Settings } from '../settings/settings.ts';
import { faultOf } from './mail-fault.ts';

/** To connect, be greeted and agree on TLS. Some servers hold their greeting back on purpose. */
const SETUP_MILLISECONDS = 20_000;
/** Until the server has the whole mail. So far, giving up cannot lead to a second copy. */
const HANDOVER_MILLISECONDS = 60_000;
/** For its answer to that, as RFC 5321 asks in 4.5.3.2.6. It may be scanning the mail. */
const ANSWER_MILLISECONDS = 600_000;

/** Nodemailer reads a mail's bytes only once the server has accepted its addresses. */
type Watched = SendMailOptions & { watch: (bytes: Readable) => AsyncGenerator<Buffer> };

function withDefaults(smtpUrl: string, { publicUrl }: Settings, longestSilence: number): string {
  const url = new URL(smtpUrl);
  const publicHost = new URL(publicUrl).hostname;
  // Nodemailer would ask the DNS for this name, and trust its answer.
  if (url.hostname === 'localhost') {
    if (!url.searchParams.has('tls.servername'))
      url.searchParams.set('tls.servername', 'localhost');
    url.hostname = '127.0.0.1';
  }
  const isLocal = isLoopback(url.hostname);
  const defaults = {
    connectionTimeout: SETUP_MILLISECONDS,
    greetingTimeout: SETUP_MILLISECONDS,
    socketTimeout: longestSilence,
    // In a container the greeting would be [127.0.0.1], which some relays refuse.
    ...(!isLoopback(publicHost) && { name: publicHost }),
    requireTLS: url.username !== '' && !isLocal,
    // A local Postfix offers a self-signed certificate, and nobody can be between it and us.
    ...(isLocal && !url.hostname.endsWith('.localhost') && { 'tls.rejectUnauthorized': false }),
  };
  // Options in the URL's query win.
  for (const [option, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(option)) url.searchParams.set(option, String(value));
  }
  return url.href;
}

/** Talks to the server in SMTP_URL. Whatever fails is a MailFault. */
export class SmtpClient {
  private readonly transport;

  constructor(
    smtpUrl: string,
    private readonly settings: Settings,
    longestSilence = ANSWER_MILLISECONDS,
  ) {
    this.transport = createTransport(withDefaults(smtpUrl, settings, longestSilence));
    this.transport.use('stream', ({ data, message }, done) => {
      const { watch } = data as Watched;
      message.processFunc((bytes) => Readable.from(watch(bytes), { objectMode: false }));
      done();
    });
  }

  async send(mail: SendMailOptions, signal?: AbortSignal): Promise<void> {
    const tooSlow = new AbortController();
    const timer = setTimeout(() => tooSlow.abort(), HANDOVER_MILLISECONDS);
    let isHandedOver = false;
    async function* watch(bytes: Readable): AsyncGenerator<Buffer> {
      yield* bytes;
      isHandedOver = true;
      clearTimeout(timer);
    }
    const stop = AbortSignal.any(signal ? [signal, tooSlow.signal] : [tooSlow.signal]);
    const watched: Watched = { ...mail, watch, signal: stop };
    try {
      await this.transport.sendMail(watched);
    } catch (error) {
      const cause = stop.aborted ? new Error('the wait for it ended') : error;
      throw faultOf(cause, isHandedOver, this.settings);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Goes as far as the server's leave to send a mail's first byte, and hangs up there. */
  async rehearse(to: string, signal: AbortSignal): Promise<void> {
    let isAccepted = false;
    async function* watch(): AsyncGenerator<Buffer> {
      isAccepted = true;
      // A stream that fails is never ended with the dot that would make it a mail.
      yield await Promise.reject(new Error('The rehearsal is over.'));
    }
    const watched: Watched = { from: this.settings.mailFrom, to, watch, signal };
    await this.transport.sendMail(watched).catch((error: unknown) => {
      if (!isAccepted) throw faultOf(error, false, this.settings);
    });
  }

  /** Connects and logs in. */
  async greet(): Promise<void> {
    await this.transport.verify().catch((error: unknown) => {
      throw faultOf(error, false, this.settings);
    });
  }

  /** Ends the connections that `?pool=true` keeps open. */
  close(): void {
    this.transport.close();
  }
}
