const ZEROS = [0x660, 0x6f0, 0xff10];

/** Arabic, Persian and full-width digits as ASCII ones: those keyboards type them by default. */
export function withPlainDigits(text: string): string {
  return text.replace(/\p{Nd}/gu, (digit) => {
    const values = ZEROS.map((zero) => digit.charCodeAt(0) - zero);
    return String(values.find((value) => value >= 0 && value <= 9) ?? digit);
  });
}
