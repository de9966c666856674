import { headers } from 'next/headers';

/** The operator's colour in one scheme, in shades that keep their contrast. */
export interface Shades {
  accent: string;
  onAccent: string;
  button: string;
  onButton: string;
  tint: string;
}

/** What the pages need to know of this deployment. */
export interface Site {
  name: string;
  url: string;
  /** Where this process reaches the API, whatever stands in front of it. */
  localUrl: string;
  /** The origins that may frame `/embed`. */
  embedOrigins: string[];
  /** After how many days personal data is erased. Without `days`, what was signed is kept. */
  retention: { unsignedDays: number; days?: number };
  accent?: { light: Shades; dark: Shades };
  /** Beside a logo that is no wordmark, the name is written. */
  logo?: { url: string; width: number; height: number; isWordmark: boolean };
  operator: { name?: string; contact?: string; address?: string };
}

/** This deployment, as the API describes it in each request that it hands on. */
export async function currentSite(): Promise<Site> {
  const described = (await headers()).get('x-freesign-site');
  if (!described) throw new Error('These pages need the API. Start them with `freesign serve`.');
  return JSON.parse(decodeURIComponent(described)) as Site;
}
