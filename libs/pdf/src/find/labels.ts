/** What a label asks for. A `party`, such as "Tenant", means a signature if beside a date. */
export type LabelKind = 'signature' | 'date' | 'initials' | 'name' | 'party';

/** Lower case, without accents or punctuation, so that the lists need only one spelling. */
function plain(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const anyOf = (list: string): string => `(?:${list.split(',').map(plain).join('|')})`;

const SIGNATURE = anyOf(
  'signature,sign here,unterschrift,firma,firmado,fdo,assinatura,handtekening,underskrift,' +
    'namnteckning,signatur,allekirjoitus,allkiri,podpis,potpis,aláírás,aláírása,semnătura,' +
    'parašas,paraksts,imza,υπογραφή,подпись,підпис,подпис,потпис,undirskrift,síniú',
);
const SIGNED = anyOf('signed,signé,gezeichnet,gez');
const INITIALS = anyOf(
  'initials,initial here,initialen,paraphe,paraphes,initiales,iniciales,rúbrica,iniziali,paraaf,' +
    'initialer,parafa,nimikirjaimet,инициалы',
);
const DATE = anyOf(
  'date,dated,datum,fecha,data,dato,päivämäärä,päiväys,kuupäev,kelt,datums,tarih,ημερομηνία,' +
    'дата,датум,dagsetning,dáta,le,日期,日付',
);
/** What may stand beside "date" without making it another day than that of signing. */
const WITH_DATE = anyOf(
  'signed,signing,of,today,s,and,place,ort,und,der,lieu,et,de,la,lugar,y,luogo,e,local,plaats,en,' +
    'och,sted,og,miejscowość,i,místo,a,dd,mm,yy,yyyy,tt,jjjj,jj,aaaa,month,day,year',
);
const NAME = anyOf(
  'name,nom,nombre,nome,naam,namn,navn,nimi,imię i nazwisko,jméno,meno,név,nume,ime,' +
    'ονοματεπώνυμο,фио,namnförtydligande,姓名,氏名',
);
const WITH_NAME = anyOf(
  'print,printed,full,please,your,type,or,in,block,capitals,letters,druckbuchstaben,' +
    'et,prénom,complet,completo,y,apellidos,e,cognome',
);
const ROLES =
  'tenant,landlord,lessee,lessor,buyer,seller,employee,employer,client,customer,contractor,' +
  'applicant,witness,parent,guardian,owner,borrower,lender,patient,student,mieter,' +
  'vermieter,käufer,verkäufer,arbeitnehmer,arbeitgeber,locataire,bailleur,arrendatario,' +
  'arrendador,conduttore,locatore,huurder,verhuurder';
const PARTY = anyOf(`${ROLES},approved by`);

const word = (words: string): RegExp => new RegExp(`(?:^| )${words}(?: |$)`);
const only = (words: string, others: string): RegExp =>
  new RegExp(`^(?:${others} )*${words}(?: ${others})*$`);

/** The first that matches counts. */
const PATTERNS: [LabelKind, RegExp][] = [
  ['date', only(DATE, WITH_DATE)],
  ['date', new RegExp(`^${DATE} (?:of|de|de la|della|der|da) ${SIGNATURE}$|^signature date$`)],
  ['signature', word(SIGNATURE)],
  ['signature', new RegExp(`^${SIGNED}(?: by| for|$)|^(?:by|x)$|签名|签字|簽名|署名`)],
  ['initials', word(INITIALS)],
  ['name', only(NAME, WITH_NAME)],
  ['party', new RegExp(`^(?:the |le |el |il )?${PARTY}(?: \\d)?$`)],
];

const MAX_WORDS = 5;
const MAX_CHARACTERS = 100;
const STARTS_WITH_SIGNATURE = new RegExp(`^${SIGNATURE} `);

/** What these words ask for, if they are a label and not a sentence. */
export function kindOfLabel(text: string): LabelKind | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  // A label may be followed by advice: "Spouse's signature. Both must sign."
  const [first = ''] = text.split(/(?<=\p{L}{4})\. /u);
  const words = plain(first).replace(/^\d+ ?[a-z]? /, '');
  if (words.split(' ').length <= MAX_WORDS)
    return PATTERNS.find(([, pattern]) => pattern.test(words))?.[0];
  return STARTS_WITH_SIGNATURE.test(words) && /^\P{Ll}/u.test(text) ? 'signature' : undefined;
}

/** The one party that a label names, as a role: "Tenant 2" for "Signature of tenant #2". */
export function partyInLabel(text: string): string | undefined {
  const words = plain(text);
  const named = ROLES.split(',').flatMap((role) => {
    const match = word(`${plain(role)}s?(?: s)?(?: (\\d))?`).exec(words);
    if (!match) return [];
    const name = role.charAt(0).toUpperCase() + role.slice(1);
    return Number(match[1]) > 1 ? `${name} ${match[1]}` : name;
  });
  return named.length === 1 ? named[0] : undefined;
}

/** "Firma" is a signature in Spanish and Italian, but a company where these words are used. */
export function withoutFalseFriends<Label extends { text: string }>(labels: Label[]): Label[] {
  const others = word(anyOf('unterschrift,podpis,underskrift,datum,und,straße,nazwisko'));
  const has = (pattern: RegExp, { text }: Label): boolean => pattern.test(plain(text));
  if (!labels.some((label) => has(others, label))) return labels;
  return labels.filter((label) => !has(/\bfirma\b/, label) || has(others, label));
}
