// Reads from the source where errors are made, and with which parameters.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const MAKER =
  /^(refuse|refuseField|refusedAs|parsing|forbidden|wrongPart|super|RefusedBody|\w+Error)$/;
const CODE = /^[a-z][a-z0-9]*(_[a-z0-9]+)*$/;

export const SOURCES = [...readdirSync('libs').map((lib) => `libs/${lib}`), 'apps/api', 'apps/web']
  .flatMap((root) =>
    readdirSync(`${root}/src`, { recursive: true }).map((file) => `${root}/src/${file}`),
  )
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|\/generated\//.test(file));

/** The members of the objects among a call's arguments, with their text where it is fixed. */
function membersIn(node, members = new Map()) {
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const { initializer } = node;
    const isFixed = initializer && ts.isStringLiteral(initializer);
    members.set(node.name.getText(), isFixed ? initializer.text : undefined);
  }
  node.forEachChild((child) => void membersIn(child, members));
  return members;
}

function siteOf(node, file) {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const maker = node.expression.getText();
  if (!MAKER.test(maker) || maker === 'TranslatedError') return undefined;
  const [first] = node.arguments ?? [];
  const members = membersIn(node);
  const code = first && ts.isStringLiteral(first) ? first.text : members.get('code');
  if (!CODE.test(code ?? '')) return undefined;
  return { file, code, reason: members.get('reason'), params: [...members.keys()] };
}

/** Each place that makes an error with a fixed code. */
export function errorSites() {
  const sites = [];
  for (const file of SOURCES) {
    const text = readFileSync(file, 'utf8');
    if (!/refuse|Error\(|parsing\(|wrongPart\(|super\(/.test(text)) continue;
    const visit = (node) => {
      const site = siteOf(node, file);
      if (site) sites.push(site);
      node.forEachChild(visit);
    };
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  }
  return sites;
}
