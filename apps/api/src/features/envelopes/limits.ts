import { perMinute, type Limit } from '../../platform/http/rate-limits.ts';

/** For each IP address, over every way to make an envelope. */
export const NEW_ENVELOPES: Limit = { name: 'envelopes', hits: 300, seconds: 900 };

/** For each IP address, over every way to read an envelope's records by its id or hash. */
export const RECORD_LOOKUPS = perMinute('records', 300);
