// A signer's certificate says which request and role it was issued for, as URIs among its
// alternative names. That is the server's word, which whoever holds the file cannot give.

/** A signer's place in a request. */
export interface CertifiedTurn {
  requestId: string;
  position: number;
  /** How many signers the request has. */
  total: number;
  /** The hash of the file with everyone's fields, where the request has one. */
  preparedSha256?: string;
}

const TURN = /^urn:freesign:turn:1:(req_\w{1,64}):([1-9]\d{0,2}):([1-9]\d{0,2})$/;
const PREPARED = /^urn:freesign:request:1:([0-9a-f]{64}):([1-9]\d{0,2})$/;

/**
 * The prepared file's hash does not name a request by itself, since anyone who has the file can
 * start another request with it. So the request's id is there too.
 */
export function urisOfTurn(turn: CertifiedTurn): string[] {
  const { requestId, position, total, preparedSha256 } = turn;
  return [
    ...(preparedSha256 ? [`urn:freesign:request:1:${preparedSha256}:${position}`] : []),
    `urn:freesign:turn:1:${requestId}:${position}:${total}`,
  ];
}

/** Undefined where the URIs name no turn, or contradict each other. */
export function turnOfUris(uris: readonly string[] = []): CertifiedTurn | undefined {
  const matching = (form: RegExp): string[][] =>
    uris.map((uri) => form.exec(uri)).filter((match) => match !== null);
  const [turn, ...otherTurns] = matching(TURN);
  const [prepared, ...otherFiles] = matching(PREPARED);
  if (!turn || otherTurns.length + otherFiles.length > 0) return undefined;
  const [, requestId = '', position, total] = turn;
  if (Number(position) > Number(total) || (prepared && prepared[2] !== position)) return undefined;
  return {
    requestId,
    position: Number(position),
    total: Number(total),
    preparedSha256: prepared?.[1],
  };
}
