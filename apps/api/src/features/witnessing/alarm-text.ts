import { printable, type ForkAlarm } from '@freesign/domain';

/** The name with which a verifier key begins. */
export const nameIn = (vkey: string): string => printable(vkey.replace(/\+.*/s, ''));

/** What an alarm says, in the server's log and in the operator's commands. */
export function alarmText({ witness, fault, witness_size, at }: ForkAlarm): string {
  const cause =
    fault === 'shorter'
      ? `It had cosigned the log at size ${witness_size}, and the log was shorter`
      : `The log does not begin with what it had cosigned at size ${witness_size}`;
  return (
    `The witness ${nameIn(witness)} refused the log as a fork at ${at}. ${cause}. ` +
    'Entries were lost or changed, as after restoring an old backup, or the witness is wrong.'
  );
}

/** The same, for a reader who is not running `freesign witnesses` already. */
export const alarmWithHint = (alarm: ForkAlarm): string =>
  `${alarmText(alarm)} For the ways on, run: freesign witnesses`;
