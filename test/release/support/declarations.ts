// Holds today's type declarations against a release's, with TypeScript's own checker. Plain
// assignability would not do: it misses an optional member that goes, and takes a class with
// private members for another class.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';

/** A built checkout's declarations, and the file that each entry of the package starts from. */
export function readDeclarations(checkout) {
  const { exports } = JSON.parse(readFileSync(join(checkout, 'package.json')));
  const entries = Object.entries(exports).filter(([, { types }]) => types);
  const paths = readdirSync(join(checkout, 'dist'), { recursive: true })
    .filter((path) => path.endsWith('.d.ts'))
    .map((path) => `./dist/${path}`)
    .sort();
  return {
    entries: Object.fromEntries(entries.map(([entry, { types }]) => [entry, types])),
    files: Object.fromEntries(
      paths.map((path) => [path, readFileSync(join(checkout, path), 'utf8')]),
    ),
  };
}

// These folders exist in memory only. They lie in the repository so that imports find its packages.
const [WAS, NOW] = ['was', 'now'].map((name) => resolve('test/release', name));

function programOf(was, now) {
  const placed = (folder, { files }) =>
    Object.entries(files).map(([path, text]) => [join(folder, path), text]);
  const files = new Map([...placed(WAS, was), ...placed(NOW, now)]);
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ['node'],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  host.directoryExists = (path) =>
    path.startsWith(WAS) || path.startsWith(NOW) || ts.sys.directoryExists(path);
  return ts.createProgram([...files.keys()], options, host);
}

const fileOf = (symbol) => symbol?.declarations?.[0]?.getSourceFile().fileName ?? '';
const isOptional = (member) => Boolean(member.flags & ts.SymbolFlags.Optional);
const isLiteral = (type) => type.isLiteral();
const partsOf = (type) => (type.isUnion() ? type.types : [type]);
const isPublic = ({ name, valueDeclaration: declaration }) =>
  name !== 'prototype' &&
  !/^(#|__[@#])/.test(name) &&
  !(declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);

/** A program gets these from us and only hands them back, so they may gain required members. */
function isMadeByUs(type) {
  if (type.symbol?.flags & ts.SymbolFlags.Class) return true;
  const place =
    /\/types\/(evidence\/|verifier\/src\/report|crypto\/src\/(certificate|block-header))/;
  return (
    type.symbol?.name !== 'Trust' &&
    type.getProperties().some((member) => place.test(fileOf(member)))
  );
}

/** Each method lists breaks. `isInput` says that the program supplies the value, and we read it. */
class Comparison {
  /** A pair that is being compared counts as fitting, so that recursive types end. */
  results = new Map();

  constructor(checker) {
    this.checker = checker;
  }

  types(was, now, isInput) {
    if (was === now || was.isTypeParameter()) return [];
    const key = `${was.id} ${now.id} ${isInput}`;
    if (!this.results.has(key)) {
      this.results.set(key, []);
      this.results.set(key, this.byKind(was, now, isInput));
    }
    return this.results.get(key);
  }

  byKind(was, now, isInput) {
    const { checker } = this;
    if (now.flags & ts.TypeFlags.Any && !isInput) return [this.changed(was, now)];
    if (was.isUnion() || now.isUnion()) return this.unions(was, now, isInput);
    const isList = checker.isArrayType(was) && checker.isArrayType(now);
    const isSameGeneric = was.target && was.target === now.target && was.typeArguments;
    if (isList || isSameGeneric) {
      const today = checker.getTypeArguments(now);
      return checker
        .getTypeArguments(was)
        .flatMap((type, i) => this.types(type, today[i], isInput));
    }
    const isObject = (type) => type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
    const isForeign = was.isClassOrInterface() && !fileOf(was.symbol).startsWith(WAS);
    if (isObject(was) && isObject(now) && !isForeign && !checker.isArrayLikeType(was)) {
      return [...this.members(was, now, isInput), ...this.calls(was, now, isInput)];
    }
    const fits = isInput
      ? checker.isTypeAssignableTo(was, now)
      : checker.isTypeAssignableTo(now, was);
    return fits ? [] : [this.changed(was, now)];
  }

  /** A list of literals may grow, wherever it is. None of them may go. */
  unions(was, now, isInput) {
    const [before, today] = [partsOf(was), partsOf(now)];
    const closest = (attempts) => attempts.toSorted((a, b) => a.length - b.length)[0];
    const isObject = (type) => type.flags & ts.TypeFlags.Object;
    const likely = (part, others) =>
      isObject(part) && others.some(isObject) ? others.filter(isObject) : others;
    if (isInput) {
      return before.flatMap((part) =>
        closest(likely(part, today).map((other) => this.types(part, other, true))),
      );
    }
    const lost = before.filter((part) => isLiteral(part) && !today.includes(part));
    const rest = before.some(isLiteral) ? today.filter((part) => !isLiteral(part)) : today;
    return [
      ...lost.map((part) => ` is never ${this.checker.typeToString(part)} now`),
      ...rest.flatMap((part) =>
        closest(likely(part, before).map((other) => this.types(other, part, false))),
      ),
    ];
  }

  members(was, now, isInput) {
    const { checker } = this;
    const problems = was
      .getProperties()
      .filter(isPublic)
      .flatMap((member) => {
        const today = now.getProperty(member.name);
        if (!today || !isPublic(today)) return [`.${member.name} is gone`];
        if (isInput && isOptional(member) && !isOptional(today))
          return [`.${member.name} is now required`];
        // The methods of our own objects are called by the program, whichever way the object goes.
        const isSupplied = isInput && !isMadeByUs(was);
        return this.types(
          checker.getTypeOfSymbol(member),
          checker.getTypeOfSymbol(today),
          isSupplied,
        ).map((problem) => `.${member.name}${problem}`);
      });
    for (const { keyType, type } of checker.getIndexInfosOfType(was)) {
      const today = checker.getIndexInfosOfType(now).find((index) => index.keyType === keyType);
      problems.push(...(today ? this.types(type, today.type, isInput) : [' takes no index now']));
    }
    if (!isInput || isMadeByUs(was)) return problems;
    const added = now
      .getProperties()
      .filter((member) => !was.getProperty(member.name) && !isOptional(member));
    return [
      ...problems,
      ...added.filter(isPublic).map(({ name }) => `.${name} is new and required`),
    ];
  }

  calls(was, now, isInput) {
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
      const callable = (type) =>
        this.checker
          .getSignaturesOfType(type, kind)
          .filter(
            ({ declaration }) =>
              !declaration || isPublic({ name: '', valueDeclaration: declaration }),
          );
      return callable(was).flatMap((signature) => {
        const attempts = callable(now).map((today) => this.signatures(signature, today, isInput));
        return attempts.toSorted((a, b) => a.length - b.length)[0] ?? [' cannot be called now'];
      });
    });
  }

  signatures(was, now, isInput) {
    const typeOf = (parameter) => this.checker.getTypeOfSymbol(parameter);
    const problems = was.parameters.flatMap((parameter, i) => {
      const today = now.parameters[i];
      const found = today ? this.types(typeOf(parameter), typeOf(today), !isInput) : [' is gone'];
      return found.map((problem) => `(argument ${i + 1})${problem}`);
    });
    if (!isInput && now.minArgumentCount > was.minArgumentCount)
      problems.push(' needs more arguments now');
    const isVoid = was.getReturnType().flags & ts.TypeFlags.Void;
    const result = isVoid ? [] : this.types(was.getReturnType(), now.getReturnType(), isInput);
    return [...problems, ...result.map((problem) => `()${problem}`)];
  }

  changed(was, now) {
    return ` was ${this.checker.typeToString(was)}, and is ${this.checker.typeToString(now)}`;
  }

  /** A class is both a value and a type. */
  exported(was, now) {
    const { checker } = this;
    const meanings = [
      [ts.SymbolFlags.Value, (symbol) => checker.getTypeOfSymbol(symbol)],
      [ts.SymbolFlags.Type, (symbol) => checker.getDeclaredTypeOfSymbol(symbol)],
    ];
    return meanings
      .filter(([flags]) => was.flags & flags)
      .flatMap(([flags, typeOf]) =>
        now?.flags & flags ? this.types(typeOf(was), typeOf(now), false) : [' is gone'],
      );
  }
}

/** Every way in which a program that compiled against `was` may not compile against `now`. */
export function declarationBreaks(was, now) {
  const program = programOf(was, now);
  const checker = program.getTypeChecker();
  const exportsOf = (path) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(path)),
    );
    const target = (symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return new Map(symbols.map((symbol) => [symbol.name, target(symbol)]));
  };
  const comparison = new Comparison(checker);
  const problems = Object.entries(was.entries).flatMap(([entry, path]) => {
    if (!now.entries[entry]) return [`${entry} is gone`];
    const today = exportsOf(join(NOW, now.entries[entry]));
    return [...exportsOf(join(WAS, path))].flatMap(([name, symbol]) =>
      comparison.exported(symbol, today.get(name)).map((problem) => `${entry} ${name}${problem}`),
    );
  });
  return [...new Set(problems)];
}
