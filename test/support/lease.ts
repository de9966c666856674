// A lease with tags, and people who take it through the pages.
import { asFile, choose } from './browser.ts';
import { simplePdf } from './pdfs.ts';

export const LEASE_NAME = 'Larkspur-lease.pdf';

const LINES = [
  [780, 18, 'Tenancy agreement'],
  [745, 11, 'The tenants pay 900 a month for the flat in Quillwort Lane.'],
  [690, 11, 'Telephone: {{text:Tenant:Daytime telephone}}'],
  [630, 11, 'First tenant: {{signature:Tenant}}'],
  [590, 11, 'Signed on: {{date:Tenant}}'],
  [520, 11, 'Parking: {{radio:Cotenant:Parking choice:Carport|Kerbside}}'],
  [470, 11, 'Has a pet: {{checkbox:Cotenant:Keeps an axolotl}}'],
  [410, 11, 'Second tenant: {{signature:Cotenant}}'],
  [370, 11, 'Signed on: {{date:Cotenant}}'],
];

export const LEASE = simplePdf({
  content: LINES.map(([y, size, text]) => `BT /F1 ${size} Tf 72 ${y} Td (${text}) Tj ET`).join(
    '\n',
  ),
});

/**
 * Counts what the page itself sees a person do: each click, each input that is typed into, and each
 * file that is chosen. What happens in one of the document's fields, or leads to the next, is `own`.
 */
export async function countActions(page) {
  const counted = { actions: [], own: [] };
  await page.context().exposeFunction('acted', (kind, what) => counted[kind].push(what));
  await page.context().addInitScript(() => {
    const typedInto = new WeakSet();
    const note = (target) => {
      const isNext =
        target.matches('[data-testid=next-field-button]') && target.innerText === 'Next';
      const isOwn = isNext || target.closest('[data-field], .step-body');
      void globalThis.acted(isOwn ? 'own' : 'actions', target.dataset.testid ?? target.tagName);
    };
    const onClick = ({ target, isTrusted }) => isTrusted && note(target);
    const onInput = ({ target }) => {
      if (typedInto.has(target) || target.matches('[type=checkbox], [type=radio]')) return;
      typedInto.add(target);
      note(target);
    };
    globalThis.addEventListener('click', onClick, true);
    globalThis.addEventListener('input', onInput, true);
  });
  /** Following a link in a mail is a click too. */
  const follow = (link) => (counted.actions.push('link'), page.goto(link));
  return Object.assign(counted, { follow });
}

/** From the empty request page to the link. `codeFor` reads the landlord's mail. */
export async function sendLease(page, landlord, tenants, codeFor) {
  await choose(page, asFile(LEASE, LEASE_NAME));
  for (const [i, { name, email }] of tenants.entries()) {
    const editor = page.getByTestId('recipient').nth(i);
    await editor.getByTestId('recipient-name-input').fill(name);
    await editor.getByTestId('recipient-email-input').fill(email);
  }
  await page.getByTestId('sender-name-input').fill(landlord.name);
  await page.getByTestId('email-input').fill(landlord.email);
  await page.getByTestId('send-request-button').click();
  await page.getByTestId('otp-code-input').fill(await codeFor(landlord.email));
  return page.getByTestId('request-link').inputValue();
}

/** From the filled fields to the code, which submits itself. */
export async function agreeAndConfirm(page, email, codeFor) {
  await page.getByTestId('consent-checkbox').check();
  await page.getByTestId('sign-button').click();
  await page.getByTestId('otp-code-input').fill(await codeFor(email));
}
