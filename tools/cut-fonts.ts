// Cuts the East Asian fonts into the slices that libs/pdf asks for, with HarfBuzz's subsetter.
import { existsSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { FONT_FILES, LABEL_FONTS, labelSliceOf, slicesOf } from '@freesign/pdf';

/** The catalogue's topics that are drawn in PDFs. */
const PDF_TOPICS = ['completion', 'recordPage'];
/** Spaces carry what a run's glyphs cannot, and selectors choose the variants in family names. */
const IN_EVERY_SLICE = [0x20, ...range(0xfe00, 0xfe0f), ...range(0xe0100, 0xe011f)];
const SETS = { dropTables: 3, features: 6 };
const NO_HINTING = 1;

type Name =
  | '_initialize'
  | 'malloc'
  | `hb_blob_${'create' | 'destroy' | 'get_data' | 'get_length'}`
  | `hb_face_${'create' | 'destroy' | 'reference_blob'}`
  | `hb_set_${'add' | 'clear'}`
  | `hb_subset_input_${'create_or_fail' | 'destroy' | 'set' | 'set_flags' | 'unicode_set'}`
  | `hb_subset_${'or_fail' | 'preprocess'}`;
type Subsetter = Record<Name, (...values: number[]) => number> & { memory: WebAssembly.Memory };

function range(first: number, last: number): number[] {
  return Array.from({ length: last + 1 - first }, (_, i) => first + i);
}

const tag = (name: string): number => Buffer.from(name).readUInt32BE();

/** Gives a function that makes a TrueType font of some characters of this one. */
function subsetter(font: Uint8Array): (points: number[]) => Buffer {
  const binary = readFileSync('node_modules/harfbuzzjs/dist/harfbuzz-subset.wasm');
  const c = new WebAssembly.Instance(new WebAssembly.Module(binary))
    .exports as unknown as Subsetter;
  c._initialize();
  const data = c.malloc(font.length);
  new Uint8Array(c.memory.buffer).set(font, data);
  const face = c.hb_subset_preprocess(
    c.hb_face_create(c.hb_blob_create(data, font.length, 2, 0, 0), 0),
  );
  return (points) => {
    const input = c.hb_subset_input_create_or_fail();
    const add = (set: number, values: number[]): void =>
      values.forEach((value) => c.hb_set_add(set, value));
    add(c.hb_subset_input_unicode_set(input), [...IN_EVERY_SLICE, ...points]);
    add(c.hb_subset_input_set(input, SETS.dropTables), ['BASE', 'STAT', 'vhea', 'vmtx'].map(tag));
    const features = c.hb_subset_input_set(input, SETS.features);
    c.hb_set_clear(features);
    add(features, ['ccmp', 'kern', 'mark', 'ljmo', 'vjmo', 'tjmo'].map(tag));
    c.hb_subset_input_set_flags(input, NO_HINTING);
    const subset = c.hb_subset_or_fail(face, input);
    if (!subset) throw new Error('HarfBuzz could not cut a slice of a font.');
    const blob = c.hb_face_reference_blob(subset);
    const start = c.hb_blob_get_data(blob, 0);
    const bytes = Buffer.from(c.memory.buffer.slice(start, start + c.hb_blob_get_length(blob)));
    c.hb_blob_destroy(blob);
    c.hb_face_destroy(subset);
    c.hb_subset_input_destroy(input);
    return bytes;
  };
}

function asWoff(font: Buffer): Buffer {
  const count = font.readUInt16BE(4);
  const head = Buffer.alloc(44 + 20 * count);
  const parts = [head];
  let length = head.length;
  let unpacked = 12 + 16 * count;
  for (let i = 0; i < count; i++) {
    const word = (index: number): number => font.readUInt32BE(12 + 16 * i + 4 * index);
    const table = font.subarray(word(2), word(2) + word(3));
    const packed = deflateSync(table);
    const stored = packed.length < table.length ? packed : table;
    const entry = [word(0), length, stored.length, table.length, word(1)];
    entry.forEach((value, j) => head.writeUInt32BE(value, 44 + 20 * i + 4 * j));
    const padded = Buffer.concat([stored], Math.ceil(stored.length / 4) * 4);
    parts.push(padded);
    length += padded.length;
    unpacked += Math.ceil(table.length / 4) * 4;
  }
  const header = [tag('wOFF'), font.readUInt32BE(0), length, count << 16, unpacked];
  header.forEach((value, i) => head.writeUInt32BE(value, 4 * i));
  return Buffer.concat(parts);
}

function labelCharacters(language: string): number[] {
  const text = PDF_TOPICS.map((topic) => `libs/messages/catalogues/${language}/${topic}.json`)
    .filter((path) => existsSync(path))
    .map((path) => readFileSync(path, 'utf8'))
    .join('');
  // With the words of dates and lists.
  const points = [...`${text}年月日、和`].map((character) => character.codePointAt(0) ?? 0);
  return points.filter((point) => point >= 0x2e80);
}

/** Each slice by its file's name, as a function that cuts it. */
export function fontSlices(): Map<string, () => Buffer> {
  const slices = new Map<string, () => Buffer>();
  for (const [file, path] of Object.entries(FONT_FILES)) {
    let subset: ((points: number[]) => Buffer) | undefined;
    const cut = (points: number[]): Buffer => {
      subset ??= subsetter(readFileSync(`node_modules/${path}`));
      return asWoff(subset(points));
    };
    for (const { name, first, last } of slicesOf(file))
      slices.set(name, () => cut(range(first, last)));
    for (const [language, font] of Object.entries(LABEL_FONTS))
      if (font === file) slices.set(labelSliceOf(file), () => cut(labelCharacters(language)));
  }
  return slices;
}
