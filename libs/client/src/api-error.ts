import { FreeSignError, type ErrorParams } from '@freesign/crypto';
import { printable } from '@freesign/domain';

/** The server's refusal, with all that its answer held. */
export class ApiError extends FreeSignError {
  constructor(
    readonly status: number,
    readonly answer: { error: string; message: string } & Record<string, unknown>,
  ) {
    super(answer.error, printable(answer.message), { params: paramsOf(answer) });
  }
}

/** Only plain values, and no text that could reorder or break the sentence that it goes into. */
function paramsOf({ params }: ApiError['answer']): ErrorParams | undefined {
  if (typeof params !== 'object' || params === null) return undefined;
  return Object.fromEntries(
    Object.entries(params).flatMap(([name, value]): [string, string | number][] => {
      if (typeof value === 'string') return [[name, printable(value)]];
      return typeof value === 'number' ? [[name, value]] : [];
    }),
  );
}
