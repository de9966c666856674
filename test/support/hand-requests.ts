// Requests whose file is passed by hand, signed through the library.
import {
  Api,
  bytesSource,
  Ceremony,
  createEnvelope,
  intentForPosition,
  intentForTurn,
  LocalDocument,
  settleIntent,
  turnOf,
} from '@freesign/client';
import { fonts } from './files.ts';
import { simplePdf } from './pdfs.ts';
import { sha256 } from './protocol.ts';
import { newSender, tokenFor } from './requests.ts';
import { newAddress } from './server.ts';

const LINES = [
  'The tenants pay 900 a month.',
  'Signed {{signature:First tenant}}',
  'Phone {{text:First tenant:Mobile}}',
  'Signed {{signature:Second tenant}}',
  'Phone {{text:Second tenant:Landline}}',
];

const open = (bytes) => LocalDocument.open(bytesSource(bytes), { fonts });

/** A lease with tags for two tenants, and the second's choice of a pet. */
export async function preparedLease() {
  const content = LINES.map((line, i) => `BT /F1 12 Tf 72 ${720 - 70 * i} Td (${line}) Tj ET`);
  const blank = simplePdf({ content: content.join('\n') });
  const document = await open(blank);
  const { roles, fields } = await document.proposals();
  const pet = {
    type: 'radio',
    position: 2,
    label: 'Pet',
    options: ['Cat', 'None'],
    placement: { page: 1, x: 0.12, y: 0.6, width: 0.3, height: 0.06 },
  };
  const { tail, record } = await document.prepareRequest({
    roles: roles.map((name) => ({ name })),
    fields: [...fields.map((each) => ({ ...each, position: roles.indexOf(each.role) + 1 })), pet],
  });
  const nameOf = (wanted) =>
    record.roles.flatMap((role) => role.fields).find(({ label }) => label === wanted).name;
  const fills = [
    { [nameOf('Mobile')]: '0123' },
    { [nameOf('Landline')]: '0456', [nameOf('Pet')]: 'Cat' },
  ];
  return { pdf: Buffer.concat([blank, tail]), record, nameOf, fills };
}

/** Without `fieldLists`, the file is a prepared one for two. */
export async function askByHand(server, pdf, fieldLists) {
  const sender = await newSender(server);
  const people = (fieldLists ?? [[], []]).map((fields, i) => ({
    name: ['Ada', 'Ben', 'Cy'][i],
    email: newAddress(),
    fields,
  }));
  const request = await sender.ask(0, {
    document_sha256: sha256(pdf),
    recipients: people,
    ...(!fieldLists && { prepared: true }),
  });
  expect(request.status).toBeLessThan(300);
  return { sender, people, request };
}

/** `twist` changes the intent, as a program of the signer's own could. */
export async function signByHand(server, person, pdf, { fill, twist = (intent) => intent } = {}) {
  const api = new Api(server.url);
  const token = await tokenFor(server, person);
  const invitation = await server.get(`/api/sign/${token}`);
  const document = await open(pdf);
  const summary = await document.summary();
  const { name, email } = person;
  const wanted = summary.request
    ? intentForPosition(summary, invitation.recipient.position, { name, email, fill })
    : intentForTurn(invitation, summary, { name }, {});
  const intent = await settleIntent(document, twist(wanted));
  const envelope = await createEnvelope(api, summary.sha256, turnOf(token, invitation));
  const ceremony = new Ceremony(api, document, envelope);
  await ceremony.sendCode(intent, await server.get('/api/consent'));
  await ceremony.confirmCode(await server.codeFor(email));
  const record = await ceremony.finish();
  return { ...record, token, pdf: Buffer.concat([pdf, record.file.tail]) };
}
