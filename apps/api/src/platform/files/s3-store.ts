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
  body: Buffer;
}

const TIMEOUT_MILLISECONDS = 20_000;

/** S3 itself is never full, but MinIO, Ceph and others have disks and quotas. */
const FULL = /StorageFull|QuotaExceeded|InsufficientCapacity/;

function errorCodeIn({ body }: Answer): string {
  return /<Code>(\w{1,64})<\/Code>/.exec(body.toString('utf8', 0, 2000))?.[1] ?? '';
}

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
    return this.isFound(answer) ? answer.body : undefined;
  }

  async has(id: string, number: number): Promise<boolean> {
    return this.isFound(await this.call('HEAD', pathOfPiece(id, number)));
  }

  remove({ id, size }: StoredPart): Promise<void> {
    return forEachPiece(size, async (number) => {
      this.isFound(await this.call('DELETE', pathOfPiece(id, number)));
    });
  }

  /** A bucket that is not there is a wrong setting, and says nothing of the piece. */
  private isFound(answer: Answer): boolean {
    if (answer.status === 404 && errorCodeIn(answer) !== 'NoSuchBucket') return false;
    this.mustSucceed(answer);
    return true;
  }

  private mustSucceed(answer: Answer): void {
    if (answer.status < 300) return;
    const code = errorCodeIn(answer);
    const cause = `The store at FILES_URL answered HTTP ${answer.status} ${code}`;
    throw answer.status === 507 || FULL.test(code) ? storeIsFull(cause) : storeIsAway(cause);
  }

  /** Tries once: the device repeats a piece, and the sweep a removal. */
  private async call(method: string, path: string, bytes?: Uint8Array): Promise<Answer> {
    try {
      // With the hash in the signature, the store refuses a piece that changed on its way.
      const headers = { 'x-amz-content-sha256': hashOfPiece(bytes ?? new Uint8Array()) };
      const signed = await this.client.sign(`${this.bucket.url}/${path}`, { method, headers });
      const response = await fetch(signed.url, {
        method,
        headers: signed.headers,
        body: bytes as BodyInit | undefined,
        redirect: 'manual',
        signal: AbortSignal.timeout(this.timeout),
      });
      return { status: response.status, body: Buffer.from(await response.arrayBuffer()) };
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error) || messageOf(error);
      throw storeIsAway(`The store at FILES_URL does not answer: ${reason}`);
    }
  }
}
