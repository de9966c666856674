import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';

const PLAIN = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ACCENTED = 'áƀçđéƒĝĥíĵķłɱñóþɋřšţúṽŵẋýžÁƁÇĐÉƑĜĤÍĴĶŁṀÑÓÞɊŘŠŢÚṼŴẊÝŽ';

/** Where a message has words, as opposed to placeholders, tags and keywords. */
function wordRanges(elements: MessageFormatElement[]): [number, number][] {
  return elements.flatMap((element): [number, number][] => {
    if (element.type === TYPE.tag) return wordRanges(element.children);
    if (element.type === TYPE.plural || element.type === TYPE.select)
      return Object.values(element.options).flatMap(({ value }) => wordRanges(value));
    if (element.type !== TYPE.literal || !element.location) return [];
    return [[element.location.start.offset, element.location.end.offset]];
  });
}

function accented(message: string): string {
  const ranges = wordRanges(parse(message, { captureLocation: true }));
  return message.replace(/[a-z]/gi, (letter, at: number) =>
    ranges.some(([start, end]) => at >= start && at < end)
      ? ACCENTED.charAt(PLAIN.indexOf(letter))
      : letter,
  );
}

/** English without one plain letter, so that a word that is in no catalogue stands out. */
export function inPseudoLanguage<Messages>(english: Messages): Messages {
  return JSON.parse(JSON.stringify(english), (_, value: unknown) =>
    typeof value === 'string' ? accented(value) : value,
  ) as Messages;
}
