import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { startServer, type Mail } from '@freesign/api';
import { reportAsPdf, Typesetter, type Report } from '@freesign/pdf';
import { freePath, stemOf } from './output-file.ts';
import { packagedFonts } from './package-files.ts';
import { stopRequested } from './serve.ts';
import { sign } from './sign/sign.ts';
import { print, say } from './terminal.ts';

const SAMPLE: Report = {
  title: 'Sample agreement',
  subtitle: 'A page to try a signature on. It binds nobody.',
  sections: [
    {
      heading: 'Terms',
      rows: [
        ['Subject', 'The loan of one umbrella.'],
        ['Term', 'Until the rain stops.'],
      ],
    },
  ],
  footnote: '',
};

/** One whole ceremony against a server that exists only for it. */
export async function demo(
  file: string | undefined,
  { password }: { password?: string },
): Promise<void> {
  // npm runs a script in the package's folder, and says here where the user was.
  const here = process.env.INIT_CWD ?? '.';
  const folder = await mkdtemp(join(tmpdir(), 'freesign-demo-'));
  const input = file ? resolve(here, file) : join(folder, 'sample.pdf');
  if (!file) await writeFile(input, await reportAsPdf(SAMPLE, new Typesetter(packagedFonts)));
  const out = freePath(resolve(here, `${stemOf(basename(input))}.signed`), '.pdf');

  let code: string | undefined;
  const mailer = {
    send: ({ text }: Mail): Promise<void> => {
      code = /\d{6}/.exec(text)?.[0];
      return Promise.resolve();
    },
  };
  const stopping = stopRequested();
  say('Starting a temporary server…');
  const server = await startServer(
    { PORT: '0', DATA_DIR: folder, SERVICE_NAME: 'FreeSign demo' },
    { mailer },
  );
  try {
    const options = {
      name: 'Demo Signer',
      email: 'demo@example.com',
      server: server.url,
      acceptConsent: true,
      out,
      password,
    };
    await Promise.race([
      sign(input, options, {
        ask: () => Promise.resolve(code),
        tell: () => undefined,
        close: () => undefined,
      }),
      stopping,
    ]);
    const authority = freePath(`${stemOf(out)}.ca`, '.pem');
    const response = await fetch(`${server.url}/.well-known/free-sign-signing-ca.pem`);
    await writeFile(authority, await response.text());
    print(`CA certificate: ${authority}`);
    say(
      'The temporary server is gone, and its link with it. The signed file validates without it.',
    );
  } finally {
    await server.close();
    await rm(folder, { recursive: true, force: true });
  }
}
