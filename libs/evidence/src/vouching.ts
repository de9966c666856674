import { englishList } from '@freesign/domain';
/** Who vouches for a request's final hash, in a sentence. The last signer comes first. */
export function vouchingInWords([last, ...others]: readonly { name: string }[]): string {
  const claim = `Only the last signer${last ? `, “${last.name}”,` : ''} says`;
  if (!last || others.length === 0)
    return `${claim} that this is the file that everyone signed. Nobody has confirmed it yet.`;
  const names = englishList(others.map(({ name }) => `“${name}”`));
  return (
    `The last signer, “${last.name}”, says that this is the file that everyone signed, ` +
    `and ${names} has verified it.`
  );
}
