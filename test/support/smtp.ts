import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { eventually } from './server.ts';

export async function startSmtp() {
  const smtp = { mails: [], isRefusing: false };
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 100,
    onRcptTo: ({ address }, _, done) =>
      done(
        smtp.isRefusing
          ? Object.assign(new Error(smtp.refusal ?? `Not now, ${address}`), {
              responseCode: smtp.refusalCode ?? 451,
            })
          : undefined,
      ),
    onData: async (data, { envelope, hostNameAppearsAs: greeting }, done) => {
      // The doctor hangs up before the mail's first byte.
      const raw = await text(data).catch(() => undefined);
      if (raw === undefined) return;
      smtp.mails.push({
        recipients: envelope.rcptTo.map(({ address }) => address),
        raw,
        greeting,
      });
      if (smtp.hangsUp) for (const connection of server.connections) connection.close();
      else done();
    },
  });
  server.on('error', () => undefined);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  cleanUps.push(() => new Promise((closed) => server.close(closed)));
  const nextMail = async (address, pattern = /./) =>
    Object.assign(
      await eventually(() =>
        smtp.mails.find(
          ({ recipients, raw, isRead }) =>
            !isRead && recipients.includes(address) && pattern.test(raw),
        ),
      ),
      { isRead: true },
    );
  const codeFor = async (address) =>
    /Your code is (\d{6})/.exec((await nextMail(address, /Your code is/)).raw)[1];
  return Object.assign(smtp, {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    nextMail,
    codeFor,
  });
}
