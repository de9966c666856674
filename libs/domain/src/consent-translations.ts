import type { Language } from '@freesign/messages';

export interface ConsentTranslation {
  language: Language;
  version: string;
  text: string;
}

/**
 * Model-made. Signatures name these texts by their hashes, so none is ever edited or removed. A
 * correction is a new entry at the end, such as `freesign-consent-1-de-2`.
 */
export const CONSENT_TRANSLATIONS: readonly ConsentTranslation[] = [
  {
    language: 'es',
    version: 'freesign-consent-1-es',
    text:
      'Tengo la intención de firmar este documento y acepto hacerlo de forma electrónica. ' +
      'He tenido la oportunidad de leerlo. ' +
      'Entiendo que mi firma electrónica puede obligarme igual que una manuscrita ' +
      'y que puedo negarme y firmar en papel en su lugar. ' +
      'Mi nombre, mi dirección de correo electrónico, mi dirección IP, los datos de mi navegador ' +
      'y la fecha y hora de la firma quedan registrados como prueba, ' +
      'y cualquier persona que tenga el archivo firmado puede leerlos.',
  },
  {
    language: 'fr',
    version: 'freesign-consent-1-fr',
    text:
      'J’ai l’intention de signer ce document et j’accepte de le faire par voie électronique. ' +
      'J’ai eu la possibilité de le lire. ' +
      'Je comprends que ma signature électronique peut m’engager comme une signature manuscrite, ' +
      'et que je peux refuser et signer sur papier à la place. ' +
      'Mon nom, mon adresse e-mail, mon adresse IP, les informations sur mon navigateur ' +
      'ainsi que la date et l’heure de la signature sont enregistrés à titre de preuve, ' +
      'et toute personne qui détient le fichier signé peut les lire.',
  },
  {
    language: 'de',
    version: 'freesign-consent-1-de',
    text:
      'Ich beabsichtige, dieses Dokument zu unterschreiben, ' +
      'und bin damit einverstanden, dies elektronisch zu tun. ' +
      'Ich hatte Gelegenheit, es zu lesen. ' +
      'Mir ist bewusst, dass meine elektronische Unterschrift mich wie eine handschriftliche ' +
      'binden kann und dass ich ablehnen und stattdessen auf Papier unterschreiben darf. ' +
      'Mein Name, meine E-Mail-Adresse, meine IP-Adresse, Angaben zu meinem Browser ' +
      'und der Zeitpunkt der Unterschrift werden als Nachweis festgehalten, ' +
      'und jede Person, die die unterschriebene Datei besitzt, kann sie lesen.',
  },
  {
    language: 'pt',
    version: 'freesign-consent-1-pt',
    text:
      'Tenho a intenção de assinar este documento e concordo em fazê-lo eletronicamente. ' +
      'Tive a oportunidade de lê-lo. ' +
      'Compreendo que a minha assinatura eletrônica pode vincular-me como uma manuscrita ' +
      'e que posso recusar e, em vez disso, assinar em papel. ' +
      'O meu nome, o meu endereço de e-mail, o meu endereço IP, os dados do meu navegador ' +
      'e a data e hora da assinatura são guardados como prova, ' +
      'e qualquer pessoa que tenha o documento assinado pode lê-los.',
  },
  {
    language: 'it',
    version: 'freesign-consent-1-it',
    text:
      'Intendo firmare questo documento e accetto di farlo in forma elettronica. ' +
      'Ho avuto la possibilità di leggerlo. ' +
      'Comprendo che la mia firma elettronica può vincolarmi come una firma autografa ' +
      'e che posso rifiutare e firmare invece su carta. ' +
      'Il mio nome, il mio indirizzo email, il mio indirizzo IP, i dati del mio browser ' +
      'e la data e l’ora della firma sono registrati come prova, ' +
      'e chiunque sia in possesso del file firmato può leggerli.',
  },
  {
    language: 'pl',
    version: 'freesign-consent-1-pl',
    text:
      'Zamierzam podpisać ten dokument i zgadzam się zrobić to elektronicznie. ' +
      'Dano mi możliwość jego przeczytania. ' +
      'Rozumiem, że mój podpis elektroniczny może mnie wiązać tak jak podpis własnoręczny ' +
      'oraz że mogę odmówić i zamiast tego złożyć podpis na papierze. ' +
      'Moje imię i nazwisko, adres e-mail, adres IP, dane przeglądarki ' +
      'oraz czas złożenia podpisu są zapisywane jako dowód ' +
      'i może je odczytać każdy, kto ma podpisany plik.',
  },
  {
    language: 'ja',
    version: 'freesign-consent-1-ja',
    text:
      '私はこの文書に署名する意思があり、電子的に署名することに同意します。' +
      '私にはこの文書を読む機会がありました。' +
      '私の電子署名が手書きの署名と同様に私を拘束しうること、' +
      'また、電子署名を辞退して代わりに紙に署名できることを理解しています。' +
      '私の氏名、メールアドレス、IPアドレス、ブラウザーの情報、署名日時は証拠として記録され、' +
      '署名済みのファイルを持つ人は誰でもそれらを読むことができます。',
  },
  {
    language: 'zh',
    version: 'freesign-consent-1-zh',
    text:
      '我有意签署本文档，并同意以电子方式签署。' +
      '我已有机会阅读本文档。' +
      '我明白，我的电子签名可能与手写签名一样对我具有约束力，' +
      '并且我可以拒绝，改为在纸质文件上签署。' +
      '我的姓名、电子邮件地址、IP 地址、浏览器信息和签署时间会被记录为证据，' +
      '任何持有已签署文件的人都可以读取这些信息。',
  },
  {
    language: 'ar',
    version: 'freesign-consent-1-ar',
    text:
      'أنوي توقيع هذا المستند، وأوافق على توقيعه إلكترونيًا. ' +
      'وقد أُتيحت لي فرصة قراءته. ' +
      'وأدرك أن توقيعي الإلكتروني قد يُلزمني كما يُلزمني التوقيع بخط اليد، ' +
      'وأنه يجوز لي أن أرفض وأن أوقّع على الورق بدلًا من ذلك. ' +
      'يُسجَّل اسمي وعنوان بريدي الإلكتروني وعنوان IP الخاص بي وبيانات متصفحي ' +
      'ووقت التوقيع على سبيل الإثبات، ' +
      'ويمكن لكل من يحوز الملف الموقَّع قراءتها.',
  },
];
