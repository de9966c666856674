import { turnOfUris, urisOfTurn } from './turn-uris.ts';

const turn = { requestId: 'req_0123', position: 2, total: 3, preparedSha256: 'ab'.repeat(32) };

it('reads the turn that it wrote, with a prepared file or without', () => {
  const plain = { ...turn, preparedSha256: undefined };
  expect(turnOfUris(['https://example.com', ...urisOfTurn(turn)])).toEqual(turn);
  expect(turnOfUris(urisOfTurn(plain))).toEqual(plain);
});

it('takes URIs that contradict each other for no turn', () => {
  const [file, place] = urisOfTurn(turn);
  const [otherFile, otherPlace] = urisOfTurn({ ...turn, position: 1 });
  const cases = [[], [file], [otherFile, place], [place, otherPlace], [file, otherFile, place]];
  for (const uris of [...cases, urisOfTurn({ ...turn, position: 4 })])
    expect(turnOfUris(uris)).toBeUndefined();
});
