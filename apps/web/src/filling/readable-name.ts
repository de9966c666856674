/** What is left of a name that a program made up, such as `Check Box3` or `f1_02`. */
const NO_WORDS = /^(text|field|text ?(field|box)|check ?box|group|untitled|[a-z])?[\d\s#-]*$/i;

/** A field's name as words: `form[0].accept_terms[0]` is "accept terms". Some names hold none. */
export function readableName(name: string): string | undefined {
  // A dot parts a path, except in a name that a person wrote, such as "No. of rooms".
  const own = /\s/.test(name) ? name : name.replace(/^.*\.(?=\D)/, '');
  const words = own
    .replace(/\[\d+\]/g, '')
    .replaceAll('_', ' ')
    .trim();
  return NO_WORDS.test(words) ? undefined : words;
}
