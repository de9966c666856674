// The three classes of a PDF's bytes: white space, delimiters, and regular characters.
const SPACE = 1;
export const DELIMITER = 2;
export const KIND = new Uint8Array(256);
for (const byte of [0, 9, 10, 12, 13, 32]) KIND[byte] = SPACE;
for (const character of '()<>[]{}/%') KIND[character.charCodeAt(0)] = DELIMITER;

/** Whether PDF takes a byte for white space. */
export const isSpace = (byte: number): boolean => KIND[byte] === SPACE;
