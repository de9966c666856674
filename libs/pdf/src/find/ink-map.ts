/** Where a rendered page shows anything, at any resolution. */
export interface InkMap {
  width: number;
  height: number;
  /** Row by row from the top left: 1 where the pixel differs from the page's ground. */
  ink: Uint8Array;
}
