import { isOutage } from './outage.ts';

const failure = (details) => Object.assign(new Error('It failed.'), details);

it.each(['ECONNREFUSED', 'EAI_AGAIN', '57P01', '08006', '53300', 'store_unavailable'])(
  'takes %s for an outage',
  (code) => expect(isOutage(failure({ code }))).toBe(true),
);

it.each(['ERR_INVALID_ARG_TYPE', 'ERR_OSSL_BAD_DECRYPT', 'ENOENT', 'EACCES', '42P01', 14])(
  'does not take %s for one',
  (code) => expect(isOutage(failure({ code }))).toBe(false),
);

it('takes a socket file that is gone for one', () =>
  expect(isOutage(failure({ code: 'ENOENT', syscall: 'connect' }))).toBe(true));
