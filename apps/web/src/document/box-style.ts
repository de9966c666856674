import type { Box } from '@freesign/pdf';
import type { CSSProperties } from 'react';

/** Places an element of a page's overlay. */
export const boxStyle = ({ x, y, width, height }: Box): CSSProperties => ({
  position: 'absolute',
  left: `${x * 100}%`,
  top: `${y * 100}%`,
  width: `${width * 100}%`,
  height: `${height * 100}%`,
});
