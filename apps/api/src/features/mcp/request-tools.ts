import { idPattern, refuse } from '@freesign/domain';
import { requestAnswer, requestsAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import * as z from 'zod';
import { CancelRequest, GetRequest, ListRequests, RemindRecipient } from '../requests/index.ts';
import { Senders, type Sender } from '../senders/index.ts';
import { defineTool, type Tool, type ToolCaller } from './tool.ts';

const request_id = z.string().regex(idPattern('req'));
const token = z
  .string()
  .max(2000)
  .optional()
  .describe("The sender's API key or JWT. Leave it out where the connection has it as its Bearer.");

/** Without the tokens that open a request, and its parts: an agent's transcript may be kept. */
const request = requestAnswer
  .omit({ link_token: true, personal_token: true, about: true, version: true })
  .extend({
    recipients: z.array(requestAnswer.shape.recipients.element.omit({ signing_url: true })),
  });

const UNTRUSTED = ['title', 'name', 'email', 'message', 'decline_reason', 'reason'];

/** The tools for a sender's own requests. None makes a request, since that takes the document. */
@Injectable()
export class RequestTools {
  readonly all: readonly Tool[] = [this.list(), this.read(), this.remind(), this.cancel()];

  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly senders: Senders,
  ) {}

  private list(): Tool {
    const output = requestsAnswer.extend({ requests: z.array(request) });
    return defineTool({
      name: 'list_requests',
      description: "A sender's signature requests, newest first. Needs their API key.",
      input: z.object({
        q: z.string().max(200).optional().describe('Words in the title, a name or an address.'),
        offset: z.int().min(0).optional(),
        token,
      }),
      output,
      untrusted: UNTRUSTED,
      run: async ({ q, offset = 0, token }, caller) => {
        const sender = await this.senderOf(token, caller);
        return output.parse(await this.queries.execute(new ListRequests(sender, offset, q)));
      },
    });
  }

  private read(): Tool {
    return defineTool({
      name: 'get_request',
      description:
        "One of a sender's requests: who has opened, signed or declined. Needs their API key. " +
        "Until `confirmed` is true, its final hash is only the last signer's claim.",
      input: z.object({ request_id, token }),
      output: request,
      untrusted: UNTRUSTED,
      run: async (input, caller) => {
        const sender = await this.senderOf(input.token, caller);
        return request.parse(await this.queries.execute(new GetRequest(input.request_id, sender)));
      },
    });
  }

  private remind(): Tool {
    return defineTool({
      name: 'remind_request',
      description: "Mail a reminder to whoever is awaited. Needs the sender's API key.",
      input: z.object({ request_id, token }),
      output: request,
      untrusted: UNTRUSTED,
      changesState: true,
      run: async ({ request_id: requestId, token }, origin) => {
        const action = { requestId, sender: await this.senderOf(token, origin), origin };
        return request.parse(await this.commands.execute(new RemindRecipient(action)));
      },
    });
  }

  private cancel(): Tool {
    return defineTool({
      name: 'cancel_request',
      description:
        "End a request for good, and tell its parties. Needs the sender's API key. " +
        'Use it only where the sender has told you to.',
      input: z.object({ request_id, token }),
      output: request,
      untrusted: UNTRUSTED,
      changesState: true,
      isDestructive: true,
      run: async ({ request_id: requestId, token }, origin) => {
        const action = { requestId, sender: await this.senderOf(token, origin), origin };
        return request.parse(await this.commands.execute(new CancelRequest(action)));
      },
    });
  }

  private senderOf(given: string | undefined, { bearer }: ToolCaller): Promise<Sender> {
    return this.senders.identify(
      given ??
        bearer ??
        refuse(
          'unauthorized',
          'This tool needs an API key, from /requests/settings. ' +
            'Connect with the header Authorization: Bearer <key>.',
        ),
    );
  }
}
