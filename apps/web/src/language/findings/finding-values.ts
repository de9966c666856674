// A finding's parameters, as the placeholders of its message take them.
import type { Translator } from '@freesign/messages';
import type { Finding, FindingParams } from '@freesign/verifier';
import type { Phrases } from './phrases.ts';

export type Values = Record<string, string | number>;

export interface Wording {
  t: Translator<'findingWords'>;
  phrases: Phrases;
}

type Signer = FindingParams['pdf_signed']['signers'][number];
type Role = FindingParams['request_unfinished']['missing'][number];
type Listed = FindingParams['certificate_listed']['listed'];

const MOST_NAMED = 4;
/** These stay numbers, since they choose plural forms. */
const COUNTS = new Set(['count', 'size', 'total']);

export function valuesOf(found: Finding, wording: Wording): Values {
  const plain = Object.entries(found.params).map(([name, value]) =>
    plainValuesOf(name, value, wording.phrases),
  );
  return Object.assign({}, ...plain, composedValuesOf(found, wording)) as Values;
}

/** A parameter's name means the same in every finding that has it. */
function plainValuesOf(name: string, value: unknown, phrases: Phrases): Values {
  if (typeof value === 'number')
    return { [name]: COUNTS.has(name) ? value : phrases.number(value) };
  if (value === null) return { [name]: '?' };
  if (typeof value !== 'string') return {};
  switch (name) {
    case 'time':
      return { time: phrases.time(value), day: phrases.day(value) };
    case 'since':
      return { since: phrases.day(value) };
    case 'not_before':
      return { notBefore: phrases.day(value) };
    case 'not_after':
      return { notAfter: phrases.day(value) };
    case 'country':
      return { country: phrases.country(value) };
    case 'sealed_for':
      return { sealedFor: phrases.text(value) };
    case 'kind':
    case 'status':
      return { [name]: value };
    default:
      return { [name]: phrases.text(value) };
  }
}

function composedValuesOf({ code, params }: Finding, wording: Wording): Values {
  const { t, phrases } = wording;
  const signers = (all: Signer[]): string =>
    shortList(
      all.map((signer) => signerOf(signer, wording)),
      wording,
    );
  switch (code) {
    case 'pdf_signed':
    case 'pdf_signed_by_claimed':
      return { signers: signers(params.signers), count: params.signers.length };
    case 'pdf_signed_by_partly_claimed':
      return { signers: signers(params.signers), claimed: signers(params.claimed) };
    case 'pdf_invalid':
    case 'pdf_modified':
    case 'pdf_unsupported': {
      const { kind, named_by } = params.signature;
      const name = signerOf(params.signature, wording);
      return { kind, whose: t(named_by === 'signer' ? 'inNameOf' : 'inField', { name }) };
    }
    case 'heading_named': {
      const act = t(`acts.${params.act}`);
      return { act, trusted: String(params.trusted), signer: addressed(params, phrases) };
    }
    case 'request_foreign_signature':
      return { signer: addressed(params, phrases) };
    case 'request_finished':
      return { tally: phrases.tally({ signed: params.total, total: params.total }) };
    case 'request_earlier_unfinished':
    case 'request_on_server':
      return { tally: phrases.tally(params) };
    case 'request_unfinished': {
      const roles = params.missing.map((role) => roleOf(role, wording));
      const missing = shortList(roles, wording);
      return { tally: phrases.tally(params), missing, count: roles.length };
    }
    case 'forbidden_by_role':
      return { role: roleOf(params, wording) };
    case 'agreed_with_code':
    case 'agreed_with_passkey':
      return params.email === null ? { email: t('anAddress') } : {};
    case 'evidence_off_schema':
      return params.member ? {} : { member: t('wholeRecord') };
    case 'format_unsupported':
      return params.format === null ? { format: t('unnamedFormat') } : {};
    case 'witnesses_absent':
      return { names: phrases.list(params.names.map(phrases.quoted), { type: 'disjunction' }) };
    case 'loose_receipt':
      return { names: params.names.map(phrases.quoted).join(', ') };
    case 'witnessed':
    case 'vouched_for_by':
      return { names: phrases.list(params.names.map(phrases.quoted)), count: params.names.length };
    case 'certificate_listed':
    case 'service_not_approved':
      return {
        listed: serviceOf(params.listed, wording),
        status: statusOf(params.status, wording),
      };
    default:
      if ('listed' in params) return { listed: serviceOf(params.listed, wording) };
      return 'label' in params && params.label !== undefined
        ? { field: phrases.text(params.label) }
        : {};
  }
}

function signerOf({ name, sealed_for }: Signer, { t, phrases }: Wording): string {
  if (!sealed_for) return phrases.quoted(name);
  return t('sealedFor', { name: phrases.text(name), person: phrases.text(sealed_for) });
}

function addressed(signer: { name: string; email: string | null }, phrases: Phrases): string {
  const name = phrases.quoted(signer.name);
  return signer.email ? `${name} ${phrases.text(`<${signer.email}>`)}` : name;
}

function roleOf(role: Role, { t, phrases }: Wording): string {
  if (role.role) return phrases.quoted(phrases.role(role));
  return t('signer', { position: phrases.number(role.position) });
}

function shortList(names: string[], { t, phrases }: Wording): string {
  if (names.length <= MOST_NAMED + 1) return phrases.list(names);
  const others = t('others', { count: names.length - MOST_NAMED });
  return phrases.list([...names.slice(0, MOST_NAMED), others]);
}

function serviceOf({ service, provider, country }: Listed, { t, phrases }: Wording): string {
  return t('listed', {
    service: phrases.text(service),
    provider: phrases.text(provider),
    country: phrases.country(country),
  });
}

/** A status that no catalogue knows is given as the list has it. */
function statusOf(status: string, { t, phrases }: Wording): string {
  const key = `statuses.${status}` as 'statuses.granted';
  return /^[a-z]+$/.test(status) && !(status in {}) && t.has(key) ? t(key) : phrases.text(status);
}
