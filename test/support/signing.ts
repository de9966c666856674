import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Api,
  bytesSource,
  Ceremony,
  createEnvelope,
  LocalDocument,
  settleIntent,
} from '@freesign/client';
import { expectValidEvidence } from './evidence.ts';
import { fonts, newFolder } from './files.ts';
import { eventually, launch, newAddress } from './server.ts';

/** A ceremony whose code is confirmed. */
export async function confirmedCeremony(
  server,
  bytes,
  { password, api = new Api(server.url), save, wrap = (document) => document, ...typed } = {},
) {
  const document = await LocalDocument.open(bytesSource(bytes), { fonts, password });
  const intent = await settleIntent(document, {
    name: 'Test Signer',
    email: newAddress(),
    ...typed,
  });
  const ceremony = new Ceremony(
    api,
    wrap(document),
    await createEnvelope(api, (await document.summary()).sha256),
    save,
  );
  await ceremony.sendCode(intent, await server.get('/api/consent'));
  await ceremony.confirmCode(await server.codeFor(intent.email));
  return { ceremony, document };
}

export async function signBytes(server, bytes, options = {}) {
  const record = await (await confirmedCeremony(server, bytes, options)).ceremony.finish();
  expectValidEvidence(record.signed.evidence);
  return { ...record, pdf: Buffer.concat([bytes, record.file.tail]) };
}

/** Runs `freesign sign`, and types the code when it is asked for. */
export async function signWithCommand(
  server,
  path,
  parameters = [],
  { email = newAddress(), out = join(newFolder(), 'signed.pdf'), command, settings = {} } = {},
) {
  const person = [
    ...(parameters.includes('--invite') ? [] : ['--name', 'Test Signer', '--email', email]),
    '--accept-consent',
  ];
  const run = launch(
    [
      'sign',
      path,
      ...person,
      '--server',
      server.url,
      ...(out ? ['--out', out] : []),
      ...parameters,
    ],
    settings,
    command,
  );
  await eventually(() => run.stderr.includes('Enter the code') || run.child.exitCode !== null);
  if (run.child.exitCode === null) run.child.stdin.end(`${await server.codeFor(email)}\n`);
  const result = await run.ended;
  const written = /^Signed: (.*)/m.exec(result.stdout)?.[1];
  return { ...result, email, out: written, pdf: written && readFileSync(written) };
}
