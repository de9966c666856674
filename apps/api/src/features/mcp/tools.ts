import { idPattern, knownRequest, SHA256_HEX } from '@freesign/domain';
import {
  auditAnswer,
  matchesAnswer,
  receiptsAnswer,
  requestStatusAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import * as z from 'zod';
import { CreateEnvelope, NEW_ENVELOPES } from '../envelopes/open-envelope.ts';
import { Records } from '../envelopes/records.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { networkOf, RateLimits } from '../../platform/http/rate-limits.ts';
import { RequestViews } from '../requests/request-views.ts';
import { Requests } from '../requests/requests.ts';
import { Senders } from '../requests/senders.ts';
import { Settings } from '../../platform/settings/settings.ts';

export interface Tool<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodObject = z.ZodObject,
> {
  description: string;
  input: Input;
  output: Output;
  /** The members, at any depth, that hold what users wrote. */
  untrusted?: string[];
  changesState?: boolean;
  run(input: z.infer<Input>, caller: Caller): Promise<z.infer<Output>>;
}

const tool = <Input extends z.ZodObject, Output extends z.ZodObject>(
  definition: Tool<Input, Output>,
): Tool => definition;

const document_sha256 = z
  .string()
  .regex(SHA256_HEX)
  .describe('The SHA-256 of the PDF in lowercase hex. Compute it locally, and never send the PDF.');
const envelope_id = z.string().regex(idPattern('env'));

@Injectable()
export class Tools {
  constructor(
    private readonly commands: CommandBus,
    private readonly records: Records,
    private readonly limits: RateLimits,
    private readonly settings: Settings,
    private readonly requests: Requests,
    private readonly senders: Senders,
    private readonly views: RequestViews,
  ) {}

  readonly all: Record<string, Tool> = {
    create_signing_envelope: tool({
      description:
        'Start a signing ceremony for a hash. Give signing_url to the person who signs: the first browser that opens it keeps the envelope.',
      input: z.object({ document_sha256 }),
      output: z.object({
        envelope_id,
        document_sha256,
        signing_url: z.string(),
        expires_at: z.string(),
      }),
      changesState: true,
      run: async ({ document_sha256: hash }, caller) => {
        await this.limits.take([NEW_ENVELOPES, networkOf(caller.ip)]);
        const { id, expiresAt } = await this.commands.execute(new CreateEnvelope(hash, caller));
        return {
          envelope_id: id,
          document_sha256: hash,
          signing_url: `${this.settings.publicUrl}/?envelope=${id}&hash=${hash}`,
          expires_at: expiresAt,
        };
      },
    }),
    verify_document_hash: tool({
      description:
        "Find the signed envelopes whose original or final file has a hash. A match is a signer's claim: to judge a file, run `freesign verify` on it.",
      input: z.object({ document_sha256, offset: z.int().min(0).optional() }),
      output: matchesAnswer,
      untrusted: ['signer_name'],
      run: (input) => this.records.matches(input.document_sha256, input.offset),
    }),
    get_receipt: tool({
      description: "An envelope's status, each signer's record, and its OpenTimestamps anchors.",
      input: z.object({ envelope_id }),
      output: receiptsAnswer,
      untrusted: ['signer_name', 'canonical_payload_json', 'request_fingerprint'],
      run: (input) => this.records.receipts(input.envelope_id),
    }),
    get_request_status: tool({
      description: 'The status of a signature request, and whose turn it is.',
      input: z.object({
        request_id: z.string().regex(idPattern('req')),
        token: z
          .string()
          .max(2000)
          .describe("The sender's JWT, or the token at the end of an invitation link."),
      }),
      output: requestStatusAnswer,
      untrusted: ['title', 'name'],
      run: async ({ request_id, token }) => {
        const request = token.includes('.')
          ? await this.requests.ofSender(request_id, await this.senders.identify(token))
          : (await this.requests.ofToken(token)).request;
        return this.views.status(knownRequest(request.id === request_id ? request : undefined));
      },
    }),
    get_ots_proof: tool({
      description: 'The .ots proof of one anchor, in base64.',
      input: z.object({ envelope_id, anchor_id: z.string().regex(idPattern('ots')) }),
      output: z.object({
        envelope_id,
        anchor_id: z.string(),
        anchored_hash: z.string(),
        status: z.string(),
        proof_base64: z.string(),
      }),
      run: async (input) => ({
        ...input,
        ...(await this.records.anchorWithProof(input.envelope_id, input.anchor_id)),
      }),
    }),
    verify_audit_chain: tool({
      description:
        "An envelope's raw audit events, with the server's verdict on them. Recompute the hashes to be independent of that verdict.",
      input: z.object({ envelope_id }),
      output: auditAnswer,
      untrusted: ['event_data_json'],
      run: (input) => this.records.audit(input.envelope_id),
    }),
  };
}
