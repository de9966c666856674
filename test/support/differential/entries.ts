// Entries that can change what a viewer draws, by the part that is given them, with values to try.

const BOXES = ['[0 0 300 400]', '[50 50 595 842]', '[0 0 0 0]', 'null'];
const STYLES = ['(/Helv 30 Tf 0 g)', '(/Helv 0 Tf 1 g)', '(/ZaDb 12 Tf 0 g)', '(/New 9 Tf)', '()'];
const SCRIPT = '<< /S /JavaScript /JS (this.getField\\("Rent"\\).value = 1) >>';
const LAYER_OFF = '<< /Type /OCMD /OCGs [<< /Type /OCG /Name (x) >>] /P /AllOff >>';

const INHERITED = {
  MediaBox: BOXES,
  CropBox: BOXES,
  Rotate: ['0', '90', '180', '450', '45', 'null'],
  Resources: ['<< >>', 'null', '<< /Font << /F1 << /Subtype /Type1 /BaseFont /Symbol >> >> >>'],
  UserUnit: ['2'],
  Type: ['/Page', '/Pages', '/Template'],
  Count: ['0', '1', '2', '9', '-1'],
  Kids: ['[]'],
  Annots: ['[]', '[<< /Subtype /Square /Rect [50 500 400 750] /IC [0] /C [0] /F 4 >>]'],
};

const ANNOTATION = {
  F: ['0', '1', '2', '4', '6', '12', '20', '32', '36', '68', '132', '516', '644'],
  Rect: ['[60 680 400 730]', '[0 0 595 842]', '[0 0 0 0]', '[400 730 60 680]'],
  AS: ['/Off', '/Yes', '/A', '/B', '/None'],
  AP: ['<< >>', '<< /N << >> >>', 'null'],
  CA: ['0', '0.3'],
  OC: [LAYER_OFF],
  Subtype: ['/Widget', '/Square', '/FreeText', '/Link', '/Popup', '/Redact'],
  Type: ['/Annot', '/Page', '/XObject', '/Sig'],
  Border: ['[0 0 40]'],
  BS: ['<< /W 40 >>'],
  C: ['[0]'],
  Contents: ['(Void)'],
  StructParent: ['0'],
  A: [SCRIPT, '<< /S /Hide /T (Rent) >>'],
};

const FIELD = {
  V: ['(100)', '()', '/Yes', '/Off', '/B', '[(Cat) (Dog)]', `(${'Wide '.repeat(40)})`, 'null'],
  DV: ['(100)'],
  RV: ['(<body><p>100</p></body>)'],
  I: ['[1]'],
  DA: STYLES,
  Q: ['1', '2'],
  Ff: ['0', '1', '4096', '8192', '65536', '131072', '16777216', '32769', '131073'],
  FT: ['/Tx', '/Btn', '/Ch', '/Sig'],
  MK: ['<< /BG [0] >>', '<< /BC [0] /R 90 >>', '<< /CA (8) >>'],
  Opt: ['[(One) (Two)]'],
  MaxLen: ['2'],
  T: ['(Rent)', '(Other)'],
  TU: ['(A hint)'],
  Lock: ['<< /Action /All >>'],
  M: ['(D:2030)'],
  AA: [`<< /F ${SCRIPT} >>`],
  DR: ['<< /Font << /Helv << /Subtype /Type1 /BaseFont /Symbol >> >> >>'],
};

export const ENTRIES = {
  catalog: {
    Version: ['/1.0', '/1.3', '/2.0'],
    MarkInfo: ['<< /Marked true >>'],
    Extensions: ['<< /ADBE << /BaseVersion /1.7 /ExtensionLevel 8 >> >>'],
    DSS: ['<< >>'],
    NeedsRendering: ['true'],
    OpenAction: [SCRIPT],
    OCProperties: ['<< /OCGs [] /D << >> >>', 'null'],
    'OCProperties/D/BaseState': ['/OFF'],
    'OCProperties/D/OFF': ['[]'],
    AcroForm: ['null', '<< /Fields [] >>'],
  },
  form: {
    NeedAppearances: ['true', 'false', 'null', '1', '/true', '(true)'],
    SigFlags: ['0', '1', '2', '3', 'null'],
    DA: STYLES,
    Q: ['1', '2'],
    DR: ['<< >>', 'null', '7'],
    'DR/Font': ['<< >>', 'null', '7'],
    ...Object.fromEntries(
      ['Helv', 'ZaDb', 'New', 'F1', 'Mono', 'Lent'].map((name) => [
        `DR/Font/${name}`,
        ['<< /Type /Font /Subtype /Type1 /BaseFont /Symbol >>', 'null', '7'],
      ]),
    ),
    'DR/ExtGState/Faint': ['<< /ca 0 /CA 0 >>'],
    'DR/ColorSpace/DefaultGray': [
      '[/Separation /x /DeviceRGB << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 1 1] ' +
        '/C1 [1 1 1] >>]',
    ],
    Fields: ['[]'],
    XFA: ['[]'],
  },
  branch: { ...INHERITED, ITXT: ['(5.5)'] },
  page: {
    ...INHERITED,
    Tabs: ['/R', '/C', '/S'],
    StructParents: ['0'],
    Contents: ['[]', 'null'],
    Group: ['<< /S /Transparency /K true /CS /DeviceCMYK >>'],
    AA: [`<< /O ${SCRIPT} >>`],
  },
  content: { F: ['(other)'], DecodeParms: ['<< /Predictor 12 >>'], DL: ['1'], Type: ['/XRef'] },
  field: FIELD,
  widget: { ...ANNOTATION, ...FIELD },
  annotation: ANNOTATION,
  drawn: {
    BaseFont: ['/Symbol'],
    Encoding: ['<< /Differences [57 /one] >>'],
    Matrix: ['[-1 0 0 1 0 0]'],
    BBox: BOXES,
    Decode: ['[1 0]'],
    OC: [LAYER_OFF],
    Resources: ['<< >>'],
  },
};
