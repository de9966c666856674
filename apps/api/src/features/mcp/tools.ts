import { idPattern, SHA256_HEX } from '@freesign/domain';
import {
  auditAnswer,
  matchesAnswer,
  receiptsAnswer,
  requestStatusAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import * as z from 'zod';
import { Settings } from '../../platform/settings/settings.ts';
import { GetAnchorProof } from '../anchoring/index.ts';
import {
  CreateEnvelope,
  FindByHash,
  GetAudit,
  GetReceipts,
  NEW_ENVELOPES,
  RECORD_LOOKUPS,
} from '../envelopes/index.ts';
import { GetRequestStatus } from '../requests/index.ts';
import { isApiKey, Senders } from '../senders/index.ts';
import { RequestTools } from './request-tools.ts';
import { defineTool, type Tool } from './tool.ts';

const document_sha256 = z
  .string()
  .regex(SHA256_HEX)
  .describe('The SHA-256 of the PDF in lowercase hex. Compute it locally, and never send the PDF.');
const envelope_id = z.string().regex(idPattern('env'));

/** The tools. Each runs the same command or query as its REST route. */
@Injectable()
export class Tools {
  private readonly own: readonly Tool[] = [
    this.createSigningEnvelope(),
    this.verifyDocumentHash(),
    this.getReceipt(),
    this.getRequestStatus(),
    this.getOtsProof(),
    this.verifyAuditChain(),
  ];

  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly settings: Settings,
    private readonly senders: Senders,
    private readonly requestTools: RequestTools,
  ) {}

  get all(): readonly Tool[] {
    return [...this.own, ...this.requestTools.all];
  }

  private createSigningEnvelope(): Tool {
    return defineTool({
      name: 'create_signing_envelope',
      description:
        'Start a signing ceremony for a hash. Give signing_url to the person who signs: ' +
        'the first browser that opens it keeps the envelope.',
      input: z.object({
        document_sha256,
        listed: z
          .boolean()
          .optional()
          .describe(
            "With false, the original's hash does not find the envelope. Use it for a form that " +
              'others have too, and follow the envelope with get_receipt.',
          ),
      }),
      output: z.object({
        envelope_id,
        document_sha256,
        signing_url: z.string(),
        expires_at: z.string(),
      }),
      changesState: true,
      limit: NEW_ENVELOPES,
      run: async ({ document_sha256: documentSha256, listed }, origin) => {
        const { id, expiresAt } = await this.commands.execute(
          new CreateEnvelope({ documentSha256, listed, origin }),
        );
        return {
          envelope_id: id,
          document_sha256: documentSha256,
          signing_url: `${this.settings.publicUrl}/?envelope=${id}&hash=${documentSha256}`,
          expires_at: expiresAt,
        };
      },
    });
  }

  private verifyDocumentHash(): Tool {
    return defineTool({
      name: 'verify_document_hash',
      description:
        'Find the signed envelopes whose original or final file has a hash. ' +
        "An unlisted envelope and a request's later turns are found only by their final file. " +
        "A match is a signer's claim: to judge a file, run `freesign verify` on it.",
      input: z.object({ document_sha256, offset: z.int().min(0).optional() }),
      output: matchesAnswer,
      untrusted: ['signer_name'],
      limit: RECORD_LOOKUPS,
      run: (input) => this.queries.execute(new FindByHash(input.document_sha256, input.offset)),
    });
  }

  private getReceipt(): Tool {
    return defineTool({
      name: 'get_receipt',
      description: "An envelope's status, each signer's record, and its OpenTimestamps anchors.",
      input: z.object({ envelope_id }),
      output: receiptsAnswer,
      untrusted: ['signer_name', 'canonical_payload_json', 'request_fingerprint'],
      limit: RECORD_LOOKUPS,
      run: (input) => this.queries.execute(new GetReceipts(input.envelope_id)),
    });
  }

  private getRequestStatus(): Tool {
    return defineTool({
      name: 'get_request_status',
      description: 'The status of a signature request, and whose turn it is.',
      input: z.object({
        request_id: z.string().regex(idPattern('req')),
        token: z
          .string()
          .max(2000)
          .describe("The sender's JWT or API key, or the token at the end of an invitation link."),
      }),
      output: requestStatusAnswer,
      untrusted: ['title', 'name'],
      run: async ({ request_id, token }) => {
        const isSenders = token.includes('.') || isApiKey(token);
        const asker = isSenders
          ? { sender: await this.senders.identify(token) }
          : { linkToken: token };
        return this.queries.execute(new GetRequestStatus(request_id, asker));
      },
    });
  }

  private getOtsProof(): Tool {
    return defineTool({
      name: 'get_ots_proof',
      description: 'The .ots proof of one anchor, in base64.',
      input: z.object({ envelope_id, anchor_id: z.string().regex(idPattern('ots')) }),
      output: z.object({
        envelope_id,
        anchor_id: z.string(),
        anchored_hash: z.string(),
        status: z.string(),
        proof_base64: z.string(),
      }),
      limit: RECORD_LOOKUPS,
      run: async (input) => {
        const query = new GetAnchorProof(input.envelope_id, input.anchor_id);
        return { ...input, ...(await this.queries.execute(query)) };
      },
    });
  }

  private verifyAuditChain(): Tool {
    return defineTool({
      name: 'verify_audit_chain',
      description:
        "An envelope's raw audit events, with the server's verdict on them. " +
        'Recompute the hashes to be independent of that verdict. An event with `erased: true` ' +
        'was erased on `chain.erased_at`, and does not break the chain.',
      input: z.object({ envelope_id }),
      output: auditAnswer,
      untrusted: ['event_data_json'],
      limit: RECORD_LOOKUPS,
      run: (input) => this.queries.execute(new GetAudit(input.envelope_id)),
    });
  }
}
