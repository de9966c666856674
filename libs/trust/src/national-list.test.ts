import { constants, generateKeyPairSync } from 'node:crypto';
import { newKeyPair } from '../../../test/support/keys.ts';
import {
  DS,
  listXml,
  MORE,
  newListSigner,
  period,
  service,
  signedList,
} from '../../../test/support/trusted-lists.ts';
import { periodAt, readNationalList } from './index.ts';

let signer, xml;
beforeAll(async () => {
  signer = await newListSigner();
  xml = listXml('BE', { services: [service('Citizen CA', signer.der)] });
});
const read = (text, by = signer) => readNationalList(Buffer.from(text), { certificates: [by.der] });
const names = async (...given) => (await read(...given)).services.map(({ name }) => name);

it('reads each period, and approves none that it cannot judge', async () => {
  const critical =
    '<ServiceInformationExtensions><Extension Critical="true"><New></New></Extension></ServiceInformationExtensions>';
  const granted = period('granted', '2016-07-01T00:00:00+02:00');
  const services = [
    service(
      'A',
      signer.der,
      period('withdrawn', '2020-01-01T00:00:00Z'),
      period('accredited', '2010-01-01T00:00:00'),
      granted,
    ),
    service('B', signer.der, period('granted', '2001-01-01T00:00:00Z', critical)),
    service('No time', signer.der, period('withdrawn', 'soon'), granted),
    service('Delivery', signer.der, period('granted', '2001-01-01T00:00:00Z', '', 'EDS/Q')),
  ];
  const [a, ...rest] = (await read(signedList(listXml('BE', { services }), signer))).services;
  const statuses = ['2009', '2012', '2018', '2021'].map((y) => periodAt(a, new Date(y))?.status);
  expect(statuses).toEqual([undefined, 'accredited', 'granted', 'withdrawn']);
  expect(rest.map(({ name, history }) => [name, history.map(({ status }) => status)])).toEqual([
    ['B', ['unknown']],
    ['No time', ['unknown']],
  ]);
});

const statusesIn = async (list) =>
  (await read(signedList(list, signer))).services[0].history.map(({ status }) => status).join();

it.each([
  ['granted 2016, withdrawn 2018', 'unknown'],
  ['granted 2016, withdrawn 2016', 'unknown'],
  ['granted 2016, accredited 2016', 'granted'],
  ['withdrawn 2016, granted 2018', 'withdrawn'],
  ['granted 2020, granted 2016, withdrawn 2016', 'granted,unknown,withdrawn'],
])('approves no period that another contradicts: %s', async (entries, expected) => {
  const periods = entries
    .split(', ')
    .map((entry) => entry.split(' '))
    .map(([status, year]) => period(status, `${year}-01-01T00:00:00Z`));
  const services = [service('A', signer.der, ...periods)];
  expect(await statusesIn(listXml('BE', { services }))).toBe(expected);
});

it("heeds an unknown extension of the list's or the provider's only where it is critical", async () => {
  const extended = (part, name, critical) =>
    xml.replace(
      `</${part}>`,
      `<${name}><Extension Critical="${critical}"><New></New></Extension></${name}>$&`,
    );
  const ofList = (critical) => extended('SchemeInformation', 'SchemeExtensions', critical);
  const ofProvider = (critical) => extended('TSPInformation', 'TSPInformationExtensions', critical);
  expect(await statusesIn(ofList(false))).toBe('granted');
  expect(await statusesIn(ofProvider(false))).toBe('granted');
  expect(await statusesIn(ofProvider(true))).toBe('unknown');
  await expect(statusesIn(ofList(true))).rejects.toThrow('critical extension');
});

it("refuses a list from after its signer's expiry, unless the key was certified again", async () => {
  const keys = newKeyPair();
  const [expired, renewed] = [await newListSigner(keys, 2019), await newListSigner(keys)];
  const list = signedList(xml, expired);
  await expect(read(list, expired)).rejects.toThrow('had expired, on 2019');
  const certificates = [expired.der, renewed.der];
  expect(await readNationalList(Buffer.from(list), { certificates })).toMatchObject({
    next_update: '2099-01-01T00:00:00.000Z',
  });
});

it('checks RSA, RSA-PSS and brainpool, and refuses SHA-1', async () => {
  const rsa = await newListSigner(newKeyPair('rsa'));
  const brainpool = await newListSigner(
    generateKeyPairSync('ec', { namedCurve: 'brainpoolP384r1' }),
  );
  const pss = {
    algorithm: 'http://www.w3.org/2007/05/xmldsig-more#sha512-rsa-MGF1',
    hash: 'sha512',
    key: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 64 },
  };
  for (const [by, options] of [
    [rsa, { algorithm: `${MORE}rsa-sha256` }],
    [rsa, pss],
    [brainpool, { algorithm: `${MORE}ecdsa-sha384`, hash: 'sha384' }],
  ]) {
    const list = signedList(xml, by, options);
    expect(await names(list, by)).toEqual(['Citizen CA']);
    await expect(read(list.replace('URI=""', 'URI="#list"'), by)).rejects.toThrow('not signed by');
  }
  const weak = signedList(xml, rsa, { algorithm: `${DS}rsa-sha1`, hash: 'sha1' });
  await expect(read(weak, rsa)).rejects.toThrow('weak or unknown');
});

it('reads nothing that the signature leaves out', async () => {
  const planted = /<TrustServiceProviderList>.*List>(?=<\/T)/
    .exec(xml)[0]
    .replace('Citizen', 'Bad');
  const list = signedList(xml, signer, { uri: '#list' })
    .replace('Citizen CA', 'Citizen<!-- x --> CA')
    .replace('</Signature>', `<Object xmlns="http://uri.etsi.org/02231/v2#">${planted}</Object>$&`);
  expect(await names(list)).toEqual(['Citizen CA']);
});

const PART = '<Part xmlns="urn:part" Id="part"></Part>';
const withPart = (text, part = PART) => text.replace('<SchemeInformation>', `${part}$&`);
it.each([
  ['is not signed', () => xml],
  ['only a part', () => signedList(withPart(xml), signer, { uri: '#part', covered: PART })],
  [
    'only a part',
    () => withPart(xml.replace('"list"', '"outer"'), signedList(xml, signer, { uri: '#list' })),
  ],
  [
    'exactly once',
    () => signedList(xml, signer, { uri: '#list' }).replace('</Signature>', `${xml}$&`),
  ],
  ['exactly once', () => signedList(xml, signer, { uri: 'other.xml' })],
  ['more than one signature', () => signedList(signedList(xml, signer), signer)],
  [
    'transform',
    () => signedList(xml, signer, { transform: 'http://www.w3.org/TR/1999/REC-xpath-19991116' }),
  ],
  ['changed after', () => signedList(xml, signer).replace('Citizen', 'Citi<?x?>zen')],
  ['Only 5 and 6', () => signedList(listXml('BE', { version: 7 }), signer)],
  ['trust update', () => signedList(listXml('EU'), signer)],
])('refuses a list: %s', (words, make) => expect(read(make())).rejects.toThrow(words));
