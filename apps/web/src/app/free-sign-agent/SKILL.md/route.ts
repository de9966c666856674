import { markdownOf, plainText } from '../../../manual/pages.ts';
import { currentSite } from '../../../site.ts';

export const GET = async (): Promise<Response> =>
  plainText(markdownOf('skill', await currentSite()), 'text/markdown');
