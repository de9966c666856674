import { headers } from 'next/headers';

export interface Site {
  name: string;
  url: string;
  /** Where this process reaches the API, whatever stands in front of it. */
  localUrl: string;
  operator: { name?: string; contact?: string; address?: string };
}

/** This deployment, as the API describes it in each request that it hands on. */
export async function currentSite(): Promise<Site> {
  return JSON.parse(decodeURIComponent((await headers()).get('x-freesign-site')!)) as Site;
}
