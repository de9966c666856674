import { EDITIONS, SHELF } from '../../../language/edition.ts';
import { messagesVersion, servedMessages } from '../../../language/served-messages.ts';

export async function GET(
  request: Request,
  { params }: { params: Promise<{ file: string }> },
): Promise<Response> {
  const { file } = await params;
  const edition = EDITIONS.find((each) => file === `${each}.js`);
  if (!edition) return new Response('There is no such language.', { status: 404 });
  const messages = JSON.stringify(await servedMessages(edition));
  // During an upgrade another build's page may ask, and must not keep this answer for good.
  const isCurrent = new URL(request.url).searchParams.get('v') === (await messagesVersion());
  return new Response(`(self.${SHELF} ??= {}).${edition} = ${messages};`, {
    headers: {
      'content-type': 'text/javascript; charset=utf-8',
      'cache-control': isCurrent ? 'public, max-age=31536000, immutable' : 'no-store',
    },
  });
}
