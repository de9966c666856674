import { Settings } from '../settings/settings.ts';
import { readFileSettings } from './file-settings.ts';

const read = (environment) => readFileSettings(new Settings({ DATA_DIR: '/data', ...environment }));

it('keeps files of up to 500 MB in the data folder', () => {
  expect(read({})).toMatchObject({
    store: { root: '/data/files' },
    maxBytes: 500e6,
    quotaBytes: 2000e6,
  });
});

it('offers no size that the quota would refuse', () => {
  expect(read({ FILES_QUOTA_MB: '10' }).maxBytes).toBe(10e6);
});

it('takes none, and a folder', () => {
  expect(read({ FILES_URL: 'None' }).store).toBeUndefined();
  expect(read({ FILES_URL: 'file:///mnt/my%20files' }).store.root).toBe('/mnt/my files');
});

it.each([
  ['https://k:a%2Fb@s3.example/bucket/pre/', 'https://s3.example/bucket/pre', 'us-east-1'],
  ['https://k:a%2Fb@s3.example/bucket?region=auto', 'https://s3.example/bucket', 'auto'],
  ['https://b.s3.eu-west-1.amazonaws.com', 'https://b.s3.eu-west-1.amazonaws.com', 'eu-west-1'],
  ['https://k:a%2Fb@s3.example/b/a+b?region=', 'https://s3.example/b/a%2Bb', 'us-east-1'],
])('reads the bucket %s', (FILES_URL, url, region) => {
  const login = FILES_URL.includes('@')
    ? {}
    : { FILES_ACCESS_KEY_ID: 'k', FILES_SECRET_ACCESS_KEY: 'a/b' };
  expect(read({ FILES_URL, ...login }).store.bucket).toEqual({
    url,
    region,
    accessKeyId: 'k',
    secretAccessKey: 'a/b',
  });
});

it.each([
  ['b.s3.amazonaws.com', 'us-east-1'],
  ['b.s3-eu-west-1.amazonaws.com', 'eu-west-1'],
  ['s3.dualstack.eu-west-1.amazonaws.com', 'eu-west-1'],
  ['b.s3-fips.us-gov-west-1.amazonaws.com', 'us-gov-west-1'],
  ['s3-us-west-2.s3.cn-north-1.amazonaws.com.cn', 'cn-north-1'],
  ['bucket.vpce-1a2b.s3.eu-west-1.vpce.amazonaws.com', 'eu-west-1'],
  ['s3.us-west-004.backblazeb2.com', 'us-west-004'],
  ['s3.eu-rack-1.example.com', 'us-east-1'],
])('takes the region of %s to be %s', (host, region) => {
  expect(read({ FILES_URL: `https://k:s@${host}/b` }).store.bucket.region).toBe(region);
});

it.each([
  ['/var/hunter2', 'must be none'],
  ['s3://k:hunter2@bucket', 'must be none'],
  ['file:hunter2', 'must be none'],
  ['https://k:a@b/hunter2@s3.example/bucket', '%2F'],
  ['https://k:12/hunter2@s3.example/bucket', '%2F'],
  ['https://k:hunter2%2F%@s3.example/bucket', '%25'],
  ['https://k:hunter2@s3.example/bucket?regoin=x', 'region=NAME'],
  ['https://s3.example/bucket', 'FILES_ACCESS_KEY_ID'],
])('refuses %s, and repeats no secret', (FILES_URL, hint) => {
  expect(() => read({ FILES_URL })).toThrow(hint);
  expect(() => read({ FILES_URL })).toThrow(/^FILES_URL (?!.*hunter2)/);
});
