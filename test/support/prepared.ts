// Documents with tags and forms, and their preparation for a request.
import { bytesSource, LocalDocument } from '@freesign/client';
import { fonts } from './files.ts';
import { simplePdf, stream, widget } from './pdfs.ts';

export const openDocument = (bytes, password?) =>
  LocalDocument.open(bytesSource(bytes), { fonts, password });

export const textAt = (x, y, text) => `BT /F1 11 Tf ${x} ${y} Td (${text}) Tj ET\n`;

export const TAGGED_LEASE = simplePdf({
  content: [
    textAt(72, 760, 'The tenants pay 900 a month.'),
    textAt(72, 720, 'Name: {{name:First}}'),
    textAt(72, 700, 'Phone: {{text:First:Phone}} in the daytime'),
    textAt(72, 680, '{{checkbox:First:Parking}} I need a parking space'),
    textAt(72, 640, 'Pets: {{radio:Second:Pets}} None'),
    textAt(300, 640, '{{radio:Second:Pets}} A cat'),
    textAt(72, 620, 'Floor: {{dropdown:Second:Floor:Ground|Top}}'),
    textAt(72, 600, 'Pay: {{radio:Second:Payment:Monthly|Yearly}}'),
    textAt(72, 570, 'Notes: {{multiline:Second:Notes}}'),
    textAt(72, 420, '{{signature:First}}'),
    textAt(320, 420, '{{signature:second}}'),
    textAt(72, 404, '{{date:First}}'),
    textAt(320, 404, '{{date:Second}}'),
    textAt(480, 60, '{{initials:Second}}'),
  ].join(''),
});

const button = (rect, state) =>
  `<< /Type /Annot /Subtype /Widget /F 4 /Parent 8 0 R /Rect [${rect}] /AS /Off /MK << /BC [0] >> /AP << /N << /${state} 11 0 R >> >> >>`;
const kid = (rect) => `<< /Type /Annot /Subtype /Widget /F 4 /Parent 13 0 R /Rect [${rect}] >>`;

/** A form with the shapes that cannot be filled after a signature as they are. */
export const OWN_FORM = simplePdf({
  catalog:
    '/AcroForm << /Fields [6 0 R 7 0 R 8 0 R 12 0 R 16 0 R 17 0 R 18 0 R] /DA (/Helv 0 Tf 0 g) >>',
  page: '/Annots [6 0 R 7 0 R 9 0 R 10 0 R 14 0 R 15 0 R 16 0 R 17 0 R 18 0 R]',
  content: `2 0 0 2 0 0 cm q ${textAt(36, 380, 'A lease')}`,
  objects: {
    6: widget('rent', 'Tx', '72 640 272 660', '/TU (Rent) /MK << /BC [0] >>'),
    7: widget('deposit', 'Tx', '72 600 272 620', '/V (1800)'),
    8: '<< /FT /Btn /Ff 49152 /T (pets) /Kids [9 0 R 10 0 R] >>',
    9: button('72 560 86 574', 'None'),
    10: button('102 560 116 574', 'Cat'),
    11: stream('3 3 8 8 re f', '/Subtype /Form /BBox [0 0 14 14]'),
    12: '<< /T (tenant) /FT /Tx /Ff 2 /Kids [13 0 R] >>',
    13: '<< /T (town) /Parent 12 0 R /Kids [14 0 R 15 0 R] >>',
    14: kid('72 520 272 540'),
    15: kid('300 520 500 540'),
    16: widget(
      'land',
      'Ch',
      '72 480 272 500',
      '/Ff 131072 /I [0] /V (PT) /Opt [[(PT) (Portugal)] (Sweden)]',
    ),
    17: widget('sign', 'Sig', '72 100 272 160'),
    18: widget(
      'note',
      'Tx',
      '72 440 272 460',
      '/RV (<p/>) /AA << /K << /S /JavaScript /JS (1) >> >>',
    ),
  },
});

/** Prepares a file from its own proposals. `change` gives what differs for a field, or false. */
export async function prepareFrom(bytes, { signers = 2, password, change, fields = [] } = {}) {
  const document = await openDocument(bytes, password);
  const proposals = await document.proposals();
  const specs = proposals.fields.flatMap((field) => {
    const changed = change?.(field);
    const position = proposals.roles.indexOf(field.role) + 1 || 1;
    return changed === false ? [] : { ...field, position, ...changed };
  });
  const roles = Array.from({ length: signers }, (_, i) => ({ name: proposals.roles[i] }));
  const plan = {
    roles,
    fields: [...specs, ...fields],
    title: 'Lease of Flat 4',
    recipient: 'age1test',
  };
  const prepared = await document.prepareRequest(plan);
  return { ...prepared, pdf: Buffer.concat([bytes, prepared.tail]) };
}

/** From values by label to values by the names of one role's fields. */
export const fillFor = (record, position, byLabel) =>
  Object.fromEntries(
    Object.entries(byLabel).map(([label, value]) => [
      record.roles[position - 1].fields.find((field) => field.label === label).name,
      value,
    ]),
  );
