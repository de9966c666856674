import { readBlockHeader } from '@freesign/crypto';
import { innermostCause } from '../../platform/checkup/cause.ts';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { BlockSource } from './block-source.ts';

const { ok, fail } = findingsOf('Bitcoin headers', 'BITCOIN_HEADERS_URL');

/** Bitcoin's first block. Each test network has another. */
const GENESIS = '000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f';
const REMEDY =
  "Give the base of an Esplora API for Bitcoin's main network, which often ends in /api. " +
  'Until then, anchors stay pending.';

/** Asks for the one block whose hash is known. */
export async function probeBlockSource(settings: Settings): Promise<ServiceFinding[]> {
  const source = new BlockSource(settings);
  if (!source.isConfigured) return [];
  try {
    const header = await source.headerAt(0);
    if (!header) return [fail('It answers HTTP 404 for the first block.', REMEDY)];
    if (readBlockHeader(Buffer.from(header)).hash !== GENESIS) {
      return [fail("It serves another chain than Bitcoin's, such as a test network.", REMEDY)];
    }
    return [ok("It gave the header of Bitcoin's first block.")];
  } catch (error) {
    return [fail(`It gave no block header. ${innermostCause(error)}`, REMEDY)];
  }
}
