// HarfBuzz's C interface, on the WebAssembly build of harfbuzzjs. That package's own wrapper looks
// for the binary beside its script, where a bundle does not have it.

/** A glyph as HarfBuzz places it, in the font's units. */
export interface ShapedGlyph {
  id: number;
  /** Where the characters that it belongs to start in the text. */
  cluster: number;
  xAdvance: number;
  xOffset: number;
  yOffset: number;
}

/** Shapes text of one script in one font, and gives its glyphs from left to right. */
export type Shaper = (text: string, isRightToLeft: boolean) => ShapedGlyph[];

type Name =
  | '__wasm_call_ctors'
  | 'malloc'
  | 'free'
  | 'hb_blob_create'
  | 'hb_face_create'
  | 'hb_font_create'
  | 'hb_buffer_create'
  | 'hb_buffer_add_utf16'
  | 'hb_buffer_set_direction'
  | 'hb_buffer_guess_segment_properties'
  | 'hb_buffer_get_length'
  | 'hb_buffer_get_glyph_infos'
  | 'hb_buffer_get_glyph_positions'
  | 'hb_buffer_destroy'
  | 'hb_shape';
type Exports = Record<Name, (...values: number[]) => number> & { memory: WebAssembly.Memory };

const DIRECTION = { leftToRight: 4, rightToLeft: 5 };
const WRITABLE = 2;
/** The 32-bit words of hb_glyph_info_t, and of hb_glyph_position_t. */
const WORDS = 5;
const PAGE = 65_536;

export class HarfBuzz {
  private constructor(private readonly c: Exports) {}

  static async start(binary: Uint8Array): Promise<HarfBuzz> {
    const stop = (): never => {
      throw new Error('HarfBuzz stopped.');
    };
    const grow = (bytes: number): number => {
      c.memory.grow(Math.ceil((bytes - c.memory.buffer.byteLength) / PAGE));
      return 1;
    };
    const { instance } = await WebAssembly.instantiate(Uint8Array.from(binary), {
      wasi_snapshot_preview1: { proc_exit: stop },
      env: {
        _abort_js: stop,
        _setitimer_js: stop,
        _emscripten_runtime_keepalive_clear: stop,
        emscripten_resize_heap: grow,
      },
    });
    const c = instance.exports as unknown as Exports;
    c.__wasm_call_ctors();
    return new HarfBuzz(c);
  }

  /** The font's memory is freed with this instance. */
  shaperFor(trueType: Uint8Array): Shaper {
    const { c } = this;
    const data = c.malloc(trueType.length);
    new Uint8Array(c.memory.buffer).set(trueType, data);
    const blob = c.hb_blob_create(data, trueType.length, WRITABLE, 0, 0);
    const font = c.hb_font_create(c.hb_face_create(blob, 0));
    return (text, isRightToLeft) => this.shape(font, text, isRightToLeft);
  }

  private shape(font: number, text: string, isRightToLeft: boolean): ShapedGlyph[] {
    const { c } = this;
    const buffer = c.hb_buffer_create();
    const units = c.malloc(2 * text.length);
    const view = new Uint16Array(c.memory.buffer, units, text.length);
    for (let i = 0; i < text.length; i++) view[i] = text.charCodeAt(i);
    c.hb_buffer_add_utf16(buffer, units, text.length, 0, text.length);
    c.free(units);
    c.hb_buffer_set_direction(buffer, DIRECTION[isRightToLeft ? 'rightToLeft' : 'leftToRight']);
    c.hb_buffer_guess_segment_properties(buffer);
    c.hb_shape(font, buffer, 0, 0);

    const infos = c.hb_buffer_get_glyph_infos(buffer, 0) / 4;
    const positions = c.hb_buffer_get_glyph_positions(buffer, 0) / 4;
    const words = new Int32Array(c.memory.buffer);
    const glyphs = Array.from({ length: c.hb_buffer_get_length(buffer) }, (_, i) => {
      const [id = 0, , cluster = 0] = words.subarray(infos + i * WORDS);
      const [xAdvance = 0, , xOffset = 0, yOffset = 0] = words.subarray(positions + i * WORDS);
      return { id, cluster, xAdvance, xOffset, yOffset };
    });
    c.hb_buffer_destroy(buffer);
    return glyphs;
  }
}
