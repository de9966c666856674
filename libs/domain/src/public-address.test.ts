import { isPublicAddress } from './public-address.ts';

it('tells addresses on the internet from private ones, in any spelling', () => {
  const open = ['8.8.8.8', '2001:4860:4860::8888'];
  const closed = ['127.0.0.1', '10.0.0.1', '192.168.1.1', '169.254.0.1', '100.64.0.1', '0.0.0.0'];
  const closedInIpv6 = ['::1', 'fd00::1', 'fe80::1', '::ffff:10.0.0.1', '64:ff9b::a00:1'];
  expect([...open, ...closed, ...closedInIpv6].filter(isPublicAddress)).toEqual(open);
});
