import type { MetadataRoute } from 'next';
import { currentSite } from '../site.ts';

/** The paths that are kept out hold a token, a code or an id. */
export default async function robots(): Promise<MetadataRoute.Robots> {
  return {
    rules: { userAgent: '*', disallow: ['/api/', '/d/', '/sign/', '/verify/', '/?envelope='] },
    sitemap: `${(await currentSite()).url}/sitemap.xml`,
  };
}
