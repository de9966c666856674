import {
  directionOf,
  isolate,
  loadTranslator,
  type Language,
  type Translator,
} from '@freesign/messages';
import { quoted, shownAddress } from './quoting.ts';

const WITHOUT_SPACES: readonly Language[] = ['ja', 'zh'];

const loaded = new Map<Language, Wording>();

/** How a mail says things in its reader's language. */
export class Wording {
  private constructor(
    readonly language: Language,
    /** What every mail has, and the mail with a code. */
    readonly t: Translator<'mails'>,
  ) {}

  static async load(language: Language = 'en'): Promise<Wording> {
    // Kept, since a translator parses each message the first time that it is asked for it.
    const wording =
      loaded.get(language) ?? new Wording(language, await loadTranslator(language, 'mails'));
    loaded.set(language, wording);
    return wording;
  }

  /** In a sentence that runs from right to left, a foreign piece keeps its own order and place. */
  apart(text: string): string {
    return directionOf(this.language) === 'rtl' ? isolate(text) : text;
  }

  address(email: string): string {
    return this.apart(shownAddress(email));
  }

  /** Someone else's name or title. */
  quoted(text: string): string {
    return quoted(text, this.language);
  }

  /** One paragraph, from those of the sentences that apply. */
  paragraph(...sentences: (string | undefined)[]): string {
    return sentences.filter(Boolean).join(WITHOUT_SPACES.includes(this.language) ? '' : ' ');
  }

  /** Such as `31 January 2026`. */
  day(time: string): string {
    return this.format(time, { dateStyle: 'long' });
  }

  /** Such as `31 January 2026, 09:30 UTC`. The reader's zone is not known. */
  moment(time: string): string {
    const clock = this.format(time, { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
    return this.t('moment', { day: this.day(time), time: clock });
  }

  private format(time: string, options: Intl.DateTimeFormatOptions): string {
    const locale = this.language === 'en' ? 'en-GB' : this.language;
    return new Date(time).toLocaleString(locale, { ...options, timeZone: 'UTC' });
  }
}
