// Small PDFs, spelt out byte by byte.

export const stream = (content, entries = '') =>
  `<< /Length ${content.length} ${entries} >>\nstream\n${content}\nendstream`;

function section(objects, start, trailer, shift = 0) {
  let [body, table] = ['', ''];
  for (const [number, value] of Object.entries(objects)) {
    table += `${number} 1\n${String(start + body.length + shift).padStart(10, '0')} 00000 n \n`;
    body += `${number} 0 obj\n${value}\nendobj\n`;
  }
  return `${body}xref\n0 1\n0000000000 65535 f \n${table}trailer\n<< ${trailer} >>\nstartxref\n${start + body.length}\n%%EOF\n`;
}

export const latin1 = (text) => Buffer.from(text, 'latin1');
const sizeOf = (objects) => Math.max(0, ...Object.keys(objects).map(Number)) + 1;

export const TEXT = 'BT /F1 14 Tf 72 700 Td (The tenant pays 900 a month.) Tj ET';

/** One page of text. Objects: 1 catalog, 2 page tree, 3 page, 4 content, 5 font. */
export function simplePdf({
  catalog = '',
  tree = '',
  page = '',
  content = TEXT,
  objects = {},
  trailer = '/ID [<01> <01>]',
  shift,
} = {}) {
  const all = {
    1: `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    2: `<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 595 842] ${tree} >>`,
    3: `<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> ${page} >>`,
    4: stream(content),
    5: '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
    ...objects,
  };
  const head = '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';
  return latin1(
    head + section(all, head.length, `/Size ${sizeOf(all)} /Root 1 0 R ${trailer}`, shift),
  );
}

const last = (text, pattern) => [...text.matchAll(pattern)].at(-1)?.[1];

/** Appends a revision with these objects to a file whose trailer is plain text. */
export function updated(pdf, objects, trailer = '') {
  const text = pdf.toString('latin1');
  const size = Math.max(
    sizeOf(objects),
    Number(last(text, /\/Size (\d+)(?=[^>]*\/Root|\s*>>\s*startxref)/g)),
  );
  const entries = `/Size ${size} /Root ${last(text, /\/Root (\d+ 0 R)/g)} /Prev ${last(text, /startxref\s+(\d+)/g)} ${trailer}`;
  return Buffer.concat([pdf, latin1(section(objects, pdf.length, entries))]);
}

/** The newest text of an object. */
export const objectText = (pdf, number) =>
  last(pdf.toString('latin1'), new RegExp(`\\n${number} 0 obj\\n([^]*?)\\nendobj`, 'g'));

export const widget = (name, type, rect, entries = '') =>
  `<< /Type /Annot /Subtype /Widget /F 4 /P 3 0 R /FT /${type} /T (${name}) /Rect [${rect}] ${entries} >>`;

/** A filled text field (6) and an empty signature field (7). */
export const formPdf = ({ signature = '', objects = {}, catalog = '' } = {}) =>
  simplePdf({
    catalog: `/AcroForm << /Fields [6 0 R 7 0 R] /DA (/Helv 0 Tf 0 g) >> ${catalog}`,
    page: '/Annots [6 0 R 7 0 R]',
    objects: {
      6: widget('Rent', 'Tx', '72 600 272 620', '/V (900)'),
      7: widget('Tenant', 'Sig', '72 100 272 160', signature),
      ...objects,
    },
  });

const xmp = (part, level) =>
  `<?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
  `<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" pdfaid:part="${part}" pdfaid:conformance="${level}"/></rdf:RDF></x:xmpmeta><?xpacket end="w"?>`;

export const archivePdf = (part) =>
  simplePdf({
    catalog: '/Metadata 6 0 R',
    content: '',
    objects: { 6: stream(xmp(part, 'B'), '/Type /Metadata /Subtype /XML') },
  });

const page = (parent) => `<< /Type /Page /Parent ${parent} 0 R /Contents 4 0 R >>`;

/** One file for each oddity that signing products have been reported to fail on. */
export const ODD_FILES = {
  plain: () => simplePdf(),
  'already updated': () => updated(simplePdf(), { 4: stream(TEXT.replace('900', '950')) }),
  'bytes before the header': () =>
    Buffer.concat([latin1('Content-Type: application/pdf\r\n\r\n'), simplePdf()]),
  'bytes after the end': () =>
    Buffer.concat([simplePdf(), latin1('\0\0\0<!-- served in 3 ms -->')]),
  'no newline at the end': () => simplePdf().subarray(0, -1),
  'no trailer ID': () => simplePdf({ trailer: '' }),
  'offsets that are slightly wrong': () => simplePdf({ shift: 3 }),
  'wrong offsets, and a key that stands twice': () =>
    simplePdf({
      shift: 3,
      objects: { 5: '<< /Type /Font /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>' },
    }),
  'a wrong stream length': () => simplePdf({ objects: { 4: stream(TEXT).replace(/\d+/, '12') } }),
  'a nested page tree that is inherited from': () =>
    simplePdf({
      objects: {
        2: '<< /Type /Pages /Kids [6 0 R] /Count 2 /MediaBox [0 0 400 600] /Rotate 90 /Resources << /Font << /F1 5 0 R >> >> >>',
        6: '<< /Type /Pages /Parent 2 0 R /Kids [3 0 R 7 0 R] /Count 2 /CropBox [10 10 390 590] >>',
        3: page(6),
        7: page(6),
        4: stream(TEXT.replace('700', '500')),
      },
    }),
  'direct annotations': () =>
    simplePdf({ page: '/Annots [<< /Type /Annot /Subtype /Square /Rect [10 10 50 50] >>]' }),
  'an indirect annotation array': () =>
    simplePdf({
      page: '/Annots 6 0 R',
      objects: { 6: '[7 0 R]', 7: '<< /Type /Annot /Subtype /Square /Rect [10 10 50 50] >>' },
    }),
  'a graphics state that is left changed': () =>
    simplePdf({ content: `${TEXT} q 0.5 0 0 -0.5 0 842 cm 1 g 0 0 1 1 re W n` }),
  'an attachment with one of our names': () =>
    simplePdf({
      catalog: '/Names << /EmbeddedFiles << /Names [(signforge_keys.json) 6 0 R] >> >>',
      objects: {
        6: '<< /Type /Filespec /F (signforge_keys.json) /EF << /F 7 0 R >> >>',
        7: stream('mine', '/Type /EmbeddedFile'),
      },
    }),
  portfolio: () => simplePdf({ catalog: '/Collection << /Type /Collection /View /D >>' }),
  tagged: () =>
    simplePdf({
      catalog: '/MarkInfo << /Marked true >> /StructTreeRoot 6 0 R',
      objects: { 6: '<< /Type /StructTreeRoot >>' },
    }),
  'metadata without its outer element': () =>
    simplePdf({
      catalog: '/Metadata 6 0 R',
      objects: { 6: stream(xmp(3, 'B').replace(/<.?x:xmpmeta[^>]*>/g, '')) },
    }),
  form: () => formPdf(),
};

export const GEOMETRIES = [
  '/Rotate 0',
  '/Rotate 90',
  '/Rotate 180',
  '/Rotate 270',
  '/Rotate -90',
  '/MediaBox [-300 -400 295 442]',
  '/CropBox [100 200 500 800] /Rotate 90',
  '/UserUnit 2.5 /MediaBox [0 0 240 340] /Rotate 180',
];
