import type { Person } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { languageOf, LANGUAGES, type Language } from '@freesign/messages';

/** What the `--language` flags of `freesign request` say. */
export interface ChosenLanguages {
  /** The sender's, in which everyone without a language of their own is mailed. */
  own?: Language;
  byAddress: Map<string, Language>;
}

const keyOf = (address: string): string => address.trim().toLowerCase();

/** Reads each `CODE` and `ADDRESS=CODE`. Of two for the same person, the later counts. */
export function readLanguages(given: readonly string[] = []): ChosenLanguages {
  const chosen: ChosenLanguages = { byAddress: new Map() };
  for (const text of given) {
    // An address may hold an equals sign, and a code does not.
    const sign = text.lastIndexOf('=');
    const language = languageOf(text.slice(sign + 1));
    if (!language)
      throw new FreeSignError(
        'invalid_language',
        `--language ${text}: give one of ${LANGUAGES.join(', ')}.`,
      );
    if (sign < 0) chosen.own = language;
    else chosen.byAddress.set(keyOf(text.slice(0, sign)), language);
  }
  return chosen;
}

/** Gives each person their language. A mistyped address is refused, not passed over. */
export function withLanguages<Someone extends Person>(
  signers: Someone[],
  copies: Someone[],
  { byAddress }: ChosenLanguages,
): { signers: Someone[]; copies: Someone[] } {
  const addresses = [...signers, ...copies].map(({ email }) => keyOf(email));
  const stranger = [...byAddress.keys()].find((address) => !addresses.includes(address));
  if (stranger !== undefined)
    throw new FreeSignError(
      'invalid_language',
      `--language names "${stranger}", which is the address of no --to or --cc. ` +
        'The people of a list get theirs from its column "language".',
    );
  const spoken = (each: Someone): Someone => ({
    ...each,
    language: byAddress.get(keyOf(each.email)),
  });
  return { signers: signers.map(spoken), copies: copies.map(spoken) };
}
