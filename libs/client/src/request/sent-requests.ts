import type { CarriedRequestAnswer, RequestAnswer, RequestsAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';
import {
  fetchVersion,
  reportActivity,
  type FetchedVersion,
  type FetchOptions,
} from './fetch-version.ts';
import type { RequestFileWork } from './request-file.ts';

/**
 * What a sender can do with their requests. Each action answers with the request as it then is.
 *
 * @example const { requests } = await new SentRequests(api, login.token).list({ search: 'lease' });
 */
export class SentRequests {
  constructor(
    private readonly api: Api,
    private readonly bearer: string,
  ) {}

  list({ search, offset = 0 }: { search?: string; offset?: number } = {}): Promise<RequestsAnswer> {
    const query = new URLSearchParams({ offset: String(offset), ...(search && { q: search }) });
    return this.api.call('GET', `/api/requests?${query}`, { bearer: this.bearer });
  }

  get(id: string): Promise<RequestAnswer> {
    return this.api.call('GET', `/api/requests/${id}`, { bearer: this.bearer });
  }

  remind(id: string): Promise<RequestAnswer> {
    return this.act(id, 'remind');
  }

  cancel(id: string): Promise<RequestAnswer> {
    return this.act(id, 'cancel');
  }

  /** A carried request gets a new `link_token`, and the sender must deliver the link again. */
  correctAddress(id: string, position: number, email: string): Promise<RequestAnswer> {
    return this.act(id, `recipients/${position}/address`, { email });
  }

  /** Has this turn done again, and every turn that was signed after it. */
  redo(id: string, position: number): Promise<RequestAnswer> {
    return this.act(id, `recipients/${position}/redo`);
  }

  replaceLink(id: string): Promise<RequestAnswer> {
    return this.act(id, 'replace-link');
  }

  deleteFiles(id: string): Promise<RequestAnswer> {
    return this.act(id, 'delete-files');
  }

  /** Only for a hash that this device has verified. A confirmed request is final. */
  confirm(id: string, finalSha256: string): Promise<RequestAnswer> {
    return this.act(id, 'confirm', { final_pdf_sha256: finalSha256 });
  }

  dispute(id: string, position: number, reason: string): Promise<RequestAnswer> {
    return this.act(id, 'dispute', { position, reason });
  }

  /** Fetches and verifies the newest version, and confirms it if it is the finished one. */
  async open(
    { request_id, personal_token }: Pick<CarriedRequestAnswer, 'request_id' | 'personal_token'>,
    file: RequestFileWork,
    options?: FetchOptions,
  ): Promise<FetchedVersion> {
    const fetched = await fetchVersion(this.api, personal_token, file, options);
    if (!fetched.isFinished) return fetched;
    await reportActivity(this.api, personal_token, 'fetched', 0);
    if (fetched.request.confirmed) return fetched;
    // The file is good whether or not the server takes our word, as it will not from a sender who
    // signed last.
    const answer = await this.confirm(request_id, fetched.report.sha256).catch(() => undefined);
    const { confirmed = false, vouched_by = fetched.request.vouched_by } = answer ?? {};
    return { ...fetched, request: { ...fetched.request, confirmed, vouched_by } };
  }

  /** Ends this login, and the sender's logins on every other device. */
  async logOut(): Promise<void> {
    await this.api.bytes('POST', '/api/senders/logout', { bearer: this.bearer, body: {} });
  }

  private act(id: string, route: string, body?: object): Promise<RequestAnswer> {
    const options = { bearer: this.bearer, body, once: true };
    return this.api.call('POST', `/api/requests/${id}/${route}`, options);
  }
}
