import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@freesign/crypto';
import { AwsClient } from 'aws4fetch';
import { storeIsAway, storeIsFull, type FileStore } from './file-store.ts';
import { forEachPiece, hashOfPiece, pathOfPiece, type StoredPart } from './pieces.ts';

export interface Bucket {
  /** Under which the objects lie: the bucket's address, and perhaps a prefix. No final slash. */
  url: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}

interface Answer {
  status: number;
  headers: Headers;
  body: Buffer;
}

const TIMEOUT_MILLISECONDS = 20_000;

/** S3 asks that these be tried again. R2 answers 429 to a second write of a key in one second. */
const PASSING_STATUSES = [429, 500, 502, 503, 504];
const RETRY_MILLISECONDS = [100, 1000];

/** S3 itself is never full, but MinIO, Ceph and others have disks and quotas, and B2 has caps. */
const FULL = /StorageFull|QuotaExceeded|InsufficientCapacity|storage cap exceeded/i;

/** An element of an error's XML, as far as it is fit for a log. */
function detailOf({ body }: Answer, name: 'Code' | 'Message' | 'Region'): string {
  const element = new RegExp(`<${name}>([ -;=-~]{1,200})`);
  return element.exec(body.toString('utf8', 0, 2000))?.[1] ?? '';
}

/** Any other 404 comes from a wrong bucket or a proxy, and says nothing of the piece. */
const isMissing = (answer: Answer): boolean =>
  answer.status === 404 && detailOf(answer, 'Code') === 'NoSuchKey';

/** Pieces as objects in an S3-compatible bucket. */
export class S3Store implements FileStore {
  private readonly client: AwsClient;

  constructor(
    private readonly bucket: Bucket,
    private readonly timeout = TIMEOUT_MILLISECONDS,
  ) {
    const { accessKeyId, secretAccessKey, region } = bucket;
    this.client = new AwsClient({ accessKeyId, secretAccessKey, region, service: 's3' });
  }

  mustHaveRoom(): Promise<void> {
    return Promise.resolve();
  }

  async put(id: string, number: number, bytes: Uint8Array): Promise<void> {
    this.mustSucceed(await this.call('PUT', pathOfPiece(id, number), bytes));
  }

  async get(id: string, number: number): Promise<Buffer | undefined> {
    const answer = await this.call('GET', pathOfPiece(id, number));
    if (isMissing(answer)) return undefined;
    this.mustSucceed(answer);
    return answer.body;
  }

  async has(id: string, number: number): Promise<boolean> {
    const { status } = await this.call('HEAD', pathOfPiece(id, number));
    // An answer to HEAD has no body, so only a GET tells why it failed.
    return status < 300 || (await this.get(id, number)) !== undefined;
  }

  remove({ id, size }: StoredPart): Promise<void> {
    return forEachPiece(size, async (number) => {
      const answer = await this.call('DELETE', pathOfPiece(id, number));
      // S3 answers 204 for an object that is not there, but not every store does.
      if (!isMissing(answer)) this.mustSucceed(answer);
    });
  }

  private mustSucceed(answer: Answer): void {
    if (answer.status < 300) return;
    const said = [answer.status, detailOf(answer, 'Code'), detailOf(answer, 'Message')];
    const cause = `The store at FILES_URL answered HTTP ${said.join(' ').trim()}`;
    if (answer.status === 507 || FULL.test(cause)) throw storeIsFull(cause);
    const region = answer.headers.get('x-amz-bucket-region') ?? detailOf(answer, 'Region');
    const isElsewhere = region && region !== this.bucket.region;
    throw storeIsAway(isElsewhere ? `${cause} (the bucket's region is ${region})` : cause);
  }

  /** Each call can be repeated safely. One hiccup must not end a download or a backup. */
  private async call(method: string, path: string, bytes?: Uint8Array): Promise<Answer> {
    const send = (): Promise<Answer> => this.send(method, path, bytes);
    try {
      let answer = await send().catch((error: unknown) => {
        // fetch() fails so where the store has just closed a connection that was kept open.
        if ((error as Error).name === 'TypeError') return send();
        throw error;
      });
      for (const wait of RETRY_MILLISECONDS) {
        if (!PASSING_STATUSES.includes(answer.status)) break;
        await sleep(wait);
        answer = await send();
      }
      return answer;
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error) || messageOf(error);
      throw storeIsAway(`The store at FILES_URL does not answer: ${reason}`);
    }
  }

  private async send(method: string, path: string, bytes?: Uint8Array): Promise<Answer> {
    // With the hash in the signature, the store can refuse a piece that changed on its way.
    const headers = { 'x-amz-content-sha256': hashOfPiece(bytes ?? new Uint8Array()) };
    const signed = await this.client.sign(`${this.bucket.url}/${path}`, { method, headers });
    const response = await fetch(signed.url, {
      method,
      headers: signed.headers,
      body: bytes as BodyInit | undefined,
      redirect: 'manual',
      signal: AbortSignal.timeout(this.timeout),
    });
    const body = Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: response.headers, body };
  }
}
