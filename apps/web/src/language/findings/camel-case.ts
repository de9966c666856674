export type CamelCase<Code extends string> = Code extends `${infer Head}_${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Code;

/** A code of the wire, as the catalogues spell their keys. */
export function camelCase<Code extends string>(code: Code): CamelCase<Code> {
  return code.replace(/_(.)/g, (_, next: string) => next.toUpperCase()) as CamelCase<Code>;
}
