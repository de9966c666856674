// Two pages with one of most things that a viewer draws.
import { simplePdf, stream, TEXT, widget } from '../pdfs.ts';

const form = (content, entries = '') =>
  stream(content, `/Type /XObject /Subtype /Form /BBox [0 0 100 20] ${entries}`);
const FONTS = '/Font << /F1 5 0 R /Helv 5 0 R /Mono 30 0 R /Lent 30 0 R >>';
const kid = (parent, rect, entries) =>
  `<< /Type /Annot /Subtype /Widget /F 4 /Parent ${parent} 0 R /Rect [${rect}] ${entries} >>`;
const states = (name) => `/AP << /N << /${name} 27 0 R /Off 28 0 R >> >>`;

const DRAWN = [
  TEXT,
  'q 100 0 0 50 400 760 cm /Image Do Q q 1 0 0 1 72 780 cm /Shape Do Q',
  'q /Faint gs 300 640 200 30 re f Q',
  '/OC /Shown BDC 400 560 80 30 re f EMC /OC /Hidden BDC 400 500 80 30 re f EMC',
].join('\n');

/** `settings` go into the form's dictionary. */
export const richPdf = (settings = '') =>
  simplePdf({
    catalog:
      '/AcroForm 6 0 R /OCProperties << /OCGs [13 0 R 14 0 R] /D << /OFF [14 0 R] ' +
      '/ON [13 0 R] >> >>',
    content: DRAWN,
    objects: {
      2: '<< /Type /Pages /Kids [3 0 R 7 0 R] /Count 2 /MediaBox [0 0 595 842] /Resources 9 0 R >>',
      3:
        '<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Annots [15 0 R 16 0 R 17 0 R ' +
        '18 0 R 19 0 R ' +
        '21 0 R 22 0 R 24 0 R 29 0 R 31 0 R 34 0 R 35 0 R 36 0 R] >>',
      6:
        '<< /Fields [17 0 R 18 0 R 19 0 R 20 0 R 23 0 R 29 0 R 31 0 R 33 0 R 35 0 R 36 0 R] ' +
        `/DA (/Helv 14 Tf 0 g) /DR << ${FONTS} >> ${settings} >>`,
      7: '<< /Type /Pages /Parent 2 0 R /Kids [8 0 R] /Count 1 /Rotate 90 /CropBox [0 400 500 842] >>',
      8: '<< /Type /Page /Parent 7 0 R /Contents [10 0 R] /Annots [25 0 R] >>',
      9:
        `<< ${FONTS} /XObject << /Image 11 0 R /Shape 12 0 R >> ` +
        '/ExtGState << /Faint << /ca 0.5 >> >> /Properties << /Shown 13 0 R /Hidden 14 0 R >> >>',
      10: stream(TEXT.replace('The tenant', 'The guarantor')),
      11: stream(
        '0z~!',
        '/Subtype /Image /Width 2 /Height 2 /BitsPerComponent 8 /ColorSpace /DeviceGray',
      ),
      12: form('0 0 60 20 re f'),
      13: '<< /Type /OCG /Name (Shown) >>',
      14: '<< /Type /OCG /Name (Hidden) >>',
      15: '<< /Type /Annot /Subtype /Square /F 4 /Rect [400 400 500 450] /C [0] /IC [0.5] >>',
      16: '<< /Type /Annot /Subtype /Stamp /F 2 /Rect [60 690 300 720] /AP << /N 12 0 R >> >>',
      17: widget('Rent', 'Tx', '72 600 272 630', '/V (900) /AP << /N 26 0 R >>'),
      18: widget('Unpainted', 'Tx', '72 550 272 580', '/V (No appearance) /Q 1'),
      19: widget('Agreed', 'Btn', '72 500 102 530', `/V /Yes /AS /Yes ${states('Yes')}`),
      20: '<< /FT /Btn /Ff 32768 /T (Plan) /V /A /Kids [21 0 R 22 0 R] >>',
      21: kid(20, '72 450 102 480', `/AS /A ${states('A')}`),
      22: kid(20, '122 450 152 480', `/AS /Off ${states('B')}`),
      23: '<< /FT /Tx /T (Name) /V (Ada) /DA (/Mono 16 Tf 0 g) /Kids [24 0 R 25 0 R] >>',
      24: kid(23, '72 400 272 430', '/MK << /BC [0] >>'),
      25: kid(23, '72 500 272 530', ''),
      26: form('/Tx BMC BT /Helv 14 Tf 2 4 Td (900) Tj ET EMC', `/Resources << ${FONTS} >>`),
      27: form('10 2 80 16 re f'),
      28: form('10 2 80 16 re S'),
      29: widget('Pet', 'Ch', '72 350 272 380', '/Ff 131072 /V (Cat) /Opt [(Cat) (Dog)]'),
      30: '<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>',
      31: widget('Borrowing', 'Tx', '72 300 272 330', '/V (12) /AP << /N 32 0 R >>'),
      // An appearance without resources of its own, for which viewers look in the form's.
      32: form('/Tx BMC BT /Lent 14 Tf 2 4 Td (12) Tj ET EMC'),
      33: '<< /T (Group) /FT /Tx /V (Inherited) /Kids [34 0 R] >>',
      34: kid(33, '72 250 272 280', '/T (Member)'),
      35: widget('Witness', 'Sig', '300 250 500 300'),
      36: widget('Print', 'Btn', '300 320 400 350', '/Ff 65536 /MK << /CA (Print) /BG [0.8] >>'),
    },
  });
