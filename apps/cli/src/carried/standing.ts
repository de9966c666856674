import type { LinkAnswer } from '@freesign/evidence';

const namesOf = (people: readonly { name: string }[]): string =>
  people.map(({ name }) => name).join(', ');

/** How a request stands, in a sentence. `isFinished` is what this device found in the file. */
export function standingOf(request: LinkAnswer, isFinished: boolean): string {
  const { recipients, status } = request;
  const signed = recipients.filter(({ state }) => state === 'signed');
  const count = `${signed.length} of ${recipients.length} signatures`;
  if (isFinished) return `Finished: ${count}. Vouched for by ${namesOf(request.vouched_by)}.`;
  if (status === 'completed') return `${count}, but this file is not verified as the finished one.`;
  if (status !== 'pending') return `Not finished: ${count}. The request is ${status}.`;
  const awaited = recipients.filter(({ may_sign }) => may_sign);
  return `Not finished: ${count}. Waiting for ${namesOf(awaited)}.`;
}
