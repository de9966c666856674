/**
 * `A, B and C`, as `Intl.ListFormat` has it for en-GB. The first use of that reads the names of all
 * locales, which is a tenth of the time that verifying a file takes.
 */
export function englishList(
  items: readonly string[],
  type: 'conjunction' | 'disjunction' = 'conjunction',
): string {
  if (items.length < 2) return items.join('');
  const word = type === 'conjunction' ? 'and' : 'or';
  return `${items.slice(0, -1).join(', ')} ${word} ${items.slice(-1).join('')}`;
}
