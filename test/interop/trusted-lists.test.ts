// xmlsec1 signs awkward XML, which holds only if our canonical form is libxml2's, byte for byte.
import { readNationalList } from '@freesign/trust';
import { saved } from '../support/files.ts';
import { tool } from '../support/judges.ts';
import { EXCLUSIVE, listXml, newListSigner, signedList } from '../support/trusted-lists.ts';

const AWKWARD =
  '<b:x xmlns:a="urn:z" z="1" a:k="&#9;&#10;\t&quot;&lt;>" b:k=\'"\' xml:lang="fr">\r\n é😀&#13;>' +
  '<![CDATA[<&]]><!-- c --><?pi  data ?><y xmlns=""><z xmlns="urn:y" xmlns:u="urn:u"/></y>' +
  '<b:x xmlns:b="urn:other"><b:x xmlns:b="urn:b"/></b:x></b:x>';

it.each([
  {},
  { uri: '#list' },
  { form: 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315' },
  { inner: `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="u #default"/>` },
])('accepts what xmlsec1 signs with %j', async (options) => {
  const signer = await newListSigner();
  const body = listXml('BE').replace(' Id="list">', ` xmlns:b="urn:b" xmlns:u="urn:r"$&${AWKWARD}`);
  const template = signedList(
    `<?xml version="1.0"?>\n<?a b?>${body}<?c?>`,
    signer,
    options,
  ).replace(/<KeyInfo>.*<\/KeyInfo>/, '');
  const key = saved(signer.privateKey.export({ type: 'pkcs8', format: 'pem' }), 'key.pem');
  const { stdout, stderr, status } = await tool('xmlsec1', [
    ...['--sign', '--privkey-pem', key, '--id-attr:Id', 'TrustServiceStatusList'],
    saved(template, 'list.xml'),
  ]);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const list = await readNationalList(Buffer.from(stdout), { certificates: [signer.der] });
  expect(list.country).toBe('BE');
});
