// pdf.js is built for a whole viewer, with editors and XFA forms. We only draw pages and lay out
// their text, so the modules that we never reach are left out: a quarter of the download.
import { readFileSync } from 'node:fs';
import { transform } from 'esbuild';

interface Trimming {
  /** The modules to leave out, by their path in pdf.js's source. */
  without: RegExp;
  /** For the names that the remaining code has for them. */
  standIns: Record<string, string>;
  /** Takes the place of the package's last module, which lists its exports. */
  ending?: string;
}

const DISPLAY_UNUSED = [
  ...['editor/', 'annotation_layer', 'draw_layer', 'touch_manager', 'text_layer_images'],
  ...['network', 'fetch_stream', 'node_stream', 'content_disposition'],
];

const TRIMMINGS: Record<'pdf' | 'pdf.worker', Trimming> = {
  pdf: {
    without: new RegExp(`^src/(pdf\\.js|display/(${DISPLAY_UNUSED.join('|')}))`),
    standIns: {
      // The store of a form's values asks whether each is an editor.
      AnnotationEditor: 'class {}',
      // We hand over bytes, and never an address.
      getNetworkStream: 'undefined',
    },
    ending: 'export { AnnotationMode, getDocument, PDFDataRangeTransport, PDFWorker, TextLayer };',
  },
  'pdf.worker': {
    without: /^src\/core\/(xfa|editor)\//,
    standIns: {
      // XFA is drawn only with `enableXfa`, and rich text only by the annotation layer.
      XFAFactory: '{ getRichTextAsHtml: () => null }',
      // Only `extractPages` uses it.
      PDFEditor: 'undefined',
    },
  },
};

/** Polyfills are loaded between the modules, and all of them stay. */
const POLYFILL = /^var \w+ = __webpack_require__\(\d+\);$/gm;
const DECLARED = /^(?:class|const|let|function\*?|async function) ([\w$]+)/gm;

/** The names that this code uses and does not declare. */
async function usedOf(names: string[], code: string): Promise<string[]> {
  // esbuild replaces a name only where it is free.
  const define = Object.fromEntries(names.map((name) => [name, `MISSING.${name}`]));
  const marked = await transform(code, { define, format: 'esm' });
  return [...new Set(marked.code.match(/(?<=\bMISSING\.)[\w$]+/g))];
}

/** One of pdf.js's two scripts, minified. It fails if a new version needs what is left out. */
export async function trimmedPdfJs(name: keyof typeof TRIMMINGS): Promise<string> {
  const { without, standIns, ending = '' } = TRIMMINGS[name];
  // The legacy build runs on phones that are a few years old.
  const source = readFileSync(`node_modules/pdfjs-dist/legacy/build/${name}.mjs`, 'utf8');
  const kept: string[] = [];
  const gone: string[] = [];
  for (const module of source.split(/^(?=;\/\/ \.\/)/m)) {
    if (without.test(/^;\/\/ \.\/(\S+)/.exec(module)?.[1] ?? '')) {
      kept.push(...(module.match(POLYFILL) ?? []));
      gone.push(...[...module.matchAll(DECLARED)].map(([, declared = '']) => declared));
    } else kept.push(module);
  }
  if (gone.length === 0) throw new Error(`${name}.mjs no longer marks its modules.`);
  const code = [
    ...Object.entries(standIns).map(([standIn, value]) => `const ${standIn} = ${value};`),
    ...kept,
    ending,
  ].join('\n');
  const missing = await usedOf(gone, code);
  if (missing.length > 0)
    throw new Error(`${name}.mjs needs ${missing.join(', ')}, which trim-pdfjs.ts leaves out.`);
  const banner = '/* pdf.js, © Mozilla Foundation, with modules left out. See ./LICENSE. */';
  return (
    await transform(code, {
      minify: true,
      format: 'esm',
      target: 'es2022',
      charset: 'utf8',
      banner,
    })
  ).code;
}
