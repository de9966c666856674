import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Response } from 'express';
import type { Settings } from '../settings/settings.ts';

/**
 * The script that other sites load. It is told who may frame the page, because a browser hides
 * from a host why its frame stays empty. The page's own policy shows that list to anyone too.
 */
export async function sendEmbedScript(
  response: Response,
  webFolder: string,
  { publicUrl, embedOrigins }: Settings,
): Promise<void> {
  const script = await readFile(join(webFolder, 'public', 'generated', 'embed.js'), 'utf8');
  const deployment = JSON.stringify({ url: publicUrl, origins: embedOrigins });
  response.setHeader('content-type', 'text/javascript; charset=utf-8');
  // The script and the frame must be of one release, and a changed setting must hold at once.
  response.setHeader('cache-control', 'no-cache');
  response.setHeader('access-control-allow-origin', '*');
  response.end(`((DEPLOYMENT) => {\n${script}})(${deployment});\n`);
}
