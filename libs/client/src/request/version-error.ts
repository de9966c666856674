import { FreeSignError, type ErrorParams } from '@freesign/crypto';
import type { LinkAnswer } from '@freesign/evidence';

/** What the server carries is not what the request says. Such a file is never shown or signed. */
export class VersionError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    /** Whose turn is wrong, which can be disputed. Null where it is the sender's file. */
    readonly position: number | null,
    /** The cause alone, as a dispute's reason. It holds nothing from the document. */
    readonly reason: string,
    params?: ErrorParams,
  ) {
    super(code, message, { params });
  }
}

export interface Objection {
  reason: string;
  detail?: string;
  params?: ErrorParams;
}

/** `detail` is shown on this device only, so it may name a field. */
export function wrongPart(
  { recipients }: LinkAnswer,
  position: number | null,
  { code, reason, detail, params }: { code: string } & Objection,
): VersionError {
  const name = recipients.find((each) => each.position === position)?.name;
  // Only a part with the hash that they recorded is known to be its signer's doing.
  const whose =
    code === 'part_wrong'
      ? `What ${name} added to the file`
      : `The part of the file from the turn of ${name}`;
  const [subject, wayOn] =
    position === null
      ? ["The sender's file", 'Ask the sender to send the document anew.']
      : [whose, 'The sender can have that turn done again.'];
  const message = [`${subject} cannot be used.`, reason, detail, wayOn].filter(Boolean).join(' ');
  const part = code === 'part_wrong' ? 'added_part' : 'turn_part';
  const about = position === null ? 'senders_file' : part;
  return new VersionError(code, message, position, reason, { ...params, about, name });
}
