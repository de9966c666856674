// Holds the errors that the source makes against the catalogue.
import { readFileSync } from 'node:fs';
import { loadMessages } from '@freesign/messages';
import { messagesIn } from '../../../../test/support/catalogues.ts';
import { errorSites, SOURCES } from '../../../../test/support/error-sites.ts';
import { ERROR_TOPICS, errorKeyOf, SAME_AS } from './error-keys.ts';

/** Code that only an operator, the command or an agent reaches. */
const NOT_FOR_PAGES = new RegExp(
  '/(operations|mcp|witnessing|database|keyring|settings|platform/keys)/|' +
    '(^libs/trust/.*|authorities|-registry|-monitor|fill-from-text)\\.ts$',
);

/** Should a page meet one of these, it shows the general sentence and the English. */
const WITHOUT_MESSAGE = Object.values({
  operators: `head_not_signed import_unfinished origin_used update_running event_type_unknown`,
  mistakesOfPrograms: `
    body_too_large envelope_cannot_sign envelope_exists final_payload_invalid
    final_signature_mismatch idempotency_key_reused identity_proof_ambiguous
    identity_proof_required invalid_body invalid_idempotency_key invalid_ink_map invalid_json
    invalid_language invalid_list invalid_options invalid_otp_source invalid_range invalid_server
    invalid_time invalid_tree_size json_too_deep login_required method_not_allowed not_encrypted
    payload_invalid pdf_not_accepted request_exists session_action_mismatch session_nonce_invalid
    invalid_locale invalid_time_zone
    session_signature_required signature_mismatch too_many_signers unsupported_media_type`,
  detailsOfFindings: `
    anchor_not_found entry_not_found invalid_checkpoint invalid_cms invalid_encoding invalid_key
    invalid_note invalid_ots invalid_timestamp proof_not_available unsupported_algorithm`,
  forTheCommandOrAHost: `insecure_context invalid_pkcs12`,
}).flatMap((codes) => codes.trim().split(/\s+/));

const messages = await loadMessages('en', ERROR_TOPICS);
const english = messagesIn('en');
const allSites = errorSites();
const sites = allSites.filter(({ file }) => !NOT_FOR_PAGES.test(file));
const keyOf = ({ code, reason }) => errorKeyOf(messages, code, reason);
/** These are handed their cause, or their reason. */
const isWrapper = ({ code, reason }) =>
  !reason && (code === 'invalid_recipient' || code === 'part_wrong');

it('has a message for every error that a page can meet', () => {
  expect(sites.length).toBeGreaterThan(300);
  const lacking = sites.filter(
    (site) => !keyOf(site) && !isWrapper(site) && !WITHOUT_MESSAGE.includes(site.code),
  );
  expect(lacking.map(({ code, file }) => `${code} in ${file}`)).toEqual([]);
});

it('has one for every code with a status of its own, however the server makes it', () => {
  const statuses = readFileSync('apps/api/src/platform/http/statuses.ts', 'utf8');
  const codes = [...statuses.matchAll(/'(\w+)'/g)].map(([, code]) => code);
  const isExcused = (code) =>
    WITHOUT_MESSAGE.includes(code) ||
    allSites.some((site) => site.code === code && NOT_FOR_PAGES.test(site.file));
  expect(codes).toContain('otp_cooldown');
  expect(codes.filter((code) => !keyOf({ code }) && !isExcused(code))).toEqual([]);
});

it('has a message of its own for every reason', () => {
  const lacking = sites.filter(
    (site) =>
      site.reason &&
      !site.reason.includes(' ') &&
      !SAME_AS.has(`${site.code}.${site.reason}`) &&
      !keyOf(site)?.endsWith(`.${site.reason}`),
  );
  expect(lacking).toEqual([]);
});

it('gives each message the parameters that it names', () => {
  const lacking = sites.flatMap((site) =>
    [...(english[keyOf(site)] ?? '').matchAll(/\{(\w+)[,}]/g)]
      .map(([, name]) => (name === 'wait' ? 'seconds' : name))
      .filter((name) => !site.params.includes(name))
      .map((name) => `${site.code} in ${site.file} lacks ${name}`),
  );
  expect(lacking).toEqual([]);
});

it('excuses only codes that exist and have no message', () => {
  const isMade = (code) => allSites.some((site) => site.code === code);
  expect(WITHOUT_MESSAGE.filter((code) => !isMade(code) || keyOf({ code }))).toEqual([]);
});

it('has no message for a code or a reason that nothing gives', () => {
  const source = SOURCES.filter((file) => !file.endsWith('error-keys.ts'))
    .map((file) => readFileSync(file, 'utf8'))
    .join();
  // The validation pipe makes these of a member's name.
  const madeUp = ['invalid_message', 'invalid_reason'];
  const known = new Set(['general', 'other', 'about', ...madeUp, ...SAME_AS.values()]);
  const isGiven = (name) => known.has(name) || new RegExp(`'${name}'`, 'i').test(source);
  const unused = Object.keys(english).filter((key) => {
    const [topic, ...names] = key.split('.');
    return ERROR_TOPICS.includes(topic) && !names.every(isGiven);
  });
  expect(unused).toEqual([]);
});
