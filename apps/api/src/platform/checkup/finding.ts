/** What trying one service showed. Its words are for the operator, in English. */
export interface ServiceFinding {
  /** In the operator's words, like "Mail" or "Timestamp authority". */
  service: string;
  /** `fail`: something that is configured does not work. `warn`: it works, but needs a look. */
  state: 'ok' | 'warn' | 'fail';
  /** What was tried and seen, as whole sentences. */
  says: string;
  /** The setting that holds the fault. */
  setting?: string;
  /** What to do about it, as whole sentences. */
  remedy?: string;
}
