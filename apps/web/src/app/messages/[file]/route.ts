import { EDITIONS, SHELF } from '../../../language/edition.ts';
import { AREAS } from '../../../language/page-topics.ts';
import { messagesVersion, servedMessages } from '../../../language/served-messages.ts';

export async function GET(
  request: Request,
  { params }: { params: Promise<{ file: string }> },
): Promise<Response> {
  const { file } = await params;
  const edition = EDITIONS.find((each) => file === `${each}.js`);
  if (!edition) return new Response('There is no such language.', { status: 404 });
  const { searchParams } = new URL(request.url);
  const area = AREAS.find((each) => each === searchParams.get('for')) ?? 'all';
  const messages = JSON.stringify(await servedMessages(edition, area));
  // During an upgrade another build's page may ask, and must not keep this answer for good.
  const isCurrent = searchParams.get('v') === (await messagesVersion());
  return new Response(`(self.${SHELF} ??= {}).${edition} = ${messages};`, {
    headers: {
      'content-type': 'text/javascript; charset=utf-8',
      'cache-control': isCurrent ? 'public, max-age=31536000, immutable' : 'no-store',
    },
  });
}
