import type { MetadataRoute } from 'next';
import { ENTRIES } from '../manual/pages.ts';
import { currentSite } from '../site.ts';

export default async function sitemap(): Promise<MetadataRoute.Sitemap> {
  const { url } = await currentSite();
  return ['/', '/verify', '/requests', '/guides', ...ENTRIES.map(({ path }) => path)].map(
    (path) => ({
      url: url + path,
    }),
  );
}
