// Whose a found line is, where the document says so: "Tenant's signature", and the date beside it.
import type { Placement } from '../document/geometry.ts';
import { partyInLabel } from '../find/labels.ts';
import type { FieldProposal } from './request-plan.ts';

type Relation = (a: Placement, b: Placement) => boolean;

/** By the line that is written on, since a signature's box is taller than a date's. */
const shareRow: Relation = (a, b) => Math.abs(a.y + a.height - b.y - b.height) < 0.012;
const shareColumn: Relation = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width;

const distance = (a: Placement, b: Placement): number =>
  Math.hypot(a.x - b.x, a.y + a.height - b.y - b.height);

/**
 * Gives roles to lines, which come in reading order. Unless every line to sign on names a party,
 * none gets a role: the rest would fall to someone whom the document does not mean.
 */
export function withRoles(lines: readonly FieldProposal[]): FieldProposal[] {
  const signatures = lines.filter(({ type }) => type === 'signature');
  const roles = rolesOf(signatures);
  if (!roles) return [...lines];
  return lines.map((line) => {
    const signature = line.type === 'signature' ? line : signatureOf(line, lines);
    const role = signature ? roles.get(signature) : partyInLabel(line.label);
    return { ...line, role: role && [...roles.values()].includes(role) ? role : null };
  });
}

/** Two tenants on one page are two people. A tenant on another page is the first one again. */
function rolesOf(signatures: readonly FieldProposal[]): Map<FieldProposal, string> | undefined {
  const roles = new Map<FieldProposal, string>();
  const taken = new Set<string>();
  for (const line of signatures) {
    const party = partyInLabel(line.label);
    if (!party) return undefined;
    const isTaken = (role: string): boolean => taken.has(`${line.placement.page} ${role}`);
    let role = party;
    for (let number = 2; isTaken(role); number++) role = `${party.replace(/ \d$/, '')} ${number}`;
    taken.add(`${line.placement.page} ${role}`);
    roles.set(line, role);
  }
  return roles;
}

/** The signature that a date or a name goes with, be it before or after it. */
function signatureOf(
  line: FieldProposal,
  lines: readonly FieldProposal[],
): FieldProposal | undefined {
  // Initials stand on pages of their own.
  if (line.type === 'initials') return undefined;
  const at = line.placement;
  for (const isAligned of [shareRow, shareColumn, () => true]) {
    const aligned = lines.filter(
      ({ placement }) => placement.page === at.page && isAligned(at, placement),
    );
    const signatures = aligned.filter(({ type }) => type === 'signature');
    const alike = aligned.filter(({ type }) => type === line.type);
    if (signatures.length === alike.length) return signatures[alike.indexOf(line)];
    const [nearest] = signatures.sort(
      (a, b) => distance(at, a.placement) - distance(at, b.placement),
    );
    if (nearest) return nearest;
  }
  return undefined;
}
