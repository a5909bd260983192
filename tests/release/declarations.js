/** What a build's declarations offer: each export, with its options, results and their members. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

export const ENTRIES = {
  queuebook: ".",
  "queuebook/plot": "./plot",
  "queuebook/notebook": "./notebook",
};

export function declarationsIn(root) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const fileOf = (entry) => join(root, exports[ENTRIES[entry]].types);
  const program = ts.createProgram(Object.keys(ENTRIES).map(fileOf), {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [] }) =>
    declarations.some((node) => !node.getSourceFile().fileName.includes("/node_modules/"));

  /** The types of an entry point's exports, by name. A class is both "Name" and "type Name". */
  function exportsOf(entry) {
    const file = checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry)));
    const found = new Map();
    for (const name of checker.getExportsOfModule(file)) {
      const symbol = name.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(name) : name;
      if (symbol.flags & ts.SymbolFlags.Type)
        found.set(`type ${name.name}`, [checker.getDeclaredTypeOfSymbol(symbol)]);
      const value = checker.getTypeOfSymbol(file).getProperty(name.name);
      if (value) found.set(name.name, [checker.getTypeOfSymbol(value)]);
    }
    return found;
  }

  /** The types that a value may have, without null and undefined. */
  const alternatives = (types) => [
    ...new Set(
      types
        .map((type) => checker.getNonNullableType(checker.getAwaitedType(type) ?? type))
        .flatMap((type) => (type.isUnion() ? type.types : [type])),
    ),
  ];

  /** A step in is a member (".name"), element ("[]"), argument ("(0)"), result ("()") or choice ("=lifo"). */
  function stepsFrom(types) {
    const steps = new Map();
    const add = (step, type) => steps.set(step, [...(steps.get(step) ?? []), type]);
    for (const type of alternatives(types)) {
      if (type.isStringLiteral()) add(`=${type.value}`, checker.getNeverType());
      if (!(type.flags & ts.TypeFlags.StructuredType)) continue;
      if (checker.isArrayLikeType(type)) add("[]", type.getNumberIndexType());
      for (const member of type.getProperties().filter(isOurs)) {
        if (!/^(#|__[#@])/.test(member.name))
          add(`.${member.name}`, checker.getTypeOfSymbol(member));
      }
      for (const call of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        call.parameters.forEach((given, i) => add(`(${i})`, checker.getTypeOfSymbol(given)));
        add("()", call.getReturnType());
      }
    }
    return steps;
  }

  return { exportsOf, alternatives, stepsFrom };
}

/** Each export as a tree of steps. A type that is exported by name is given as that name. */
export function outlineOf(root) {
  const { exportsOf, alternatives, stepsFrom } = declarationsIn(root);
  const entries = Object.keys(ENTRIES).map((entry) => [entry, [...exportsOf(entry)]]);
  const identity = (type) =>
    type.aliasSymbol ?? (type.getNumberIndexType() ? type : (type.symbol ?? type));
  const names = new Map(
    entries
      .flatMap(([, exported]) => exported)
      .filter(([name, types]) => name.startsWith("type ") && stepsFrom(types).size > 0)
      .map(([name, [type]]) => [identity(type), name]),
  );
  function outline(types, above) {
    const kinds = alternatives(types);
    if (
      above.length > 0 &&
      new Set(kinds.map(identity)).size === 1 &&
      names.has(identity(kinds[0]))
    )
      return names.get(identity(kinds[0]));
    // A generic method makes a new type at every step, so types are told by their declarations.
    const isNew = (type) => !above.includes(identity(type)) && !names.has(identity(type));
    const unseen = above.length === 0 ? kinds : kinds.filter(isNew);
    const steps = [...stepsFrom(unseen)];
    return Object.fromEntries(
      steps.map(([step, next]) => [step, outline(next, [...above, ...unseen.map(identity)])]),
    );
  }
  return Object.fromEntries(
    entries.map(([entry, exported]) => [
      entry,
      Object.fromEntries(exported.map(([name, types]) => [name, outline(types, [])])),
    ]),
  );
}

/** The paths in an outline, such as "mmc().meanWait", that the build in `root` does not have. */
export function missingFrom(root, outline) {
  const { exportsOf, stepsFrom } = declarationsIn(root);
  const named = Object.assign({}, ...Object.values(outline));
  function missing(path, wanted, steps, within) {
    return Object.entries(wanted).flatMap(([step, inner]) => {
      if (!steps.has(step)) return path + step;
      if (within.includes(inner)) return [];
      const tree = typeof inner === "string" ? named[inner] : inner;
      return missing(path + step, tree, stepsFrom(steps.get(step)), [...within, inner]);
    });
  }
  return Object.entries(outline).flatMap(([entry, wanted]) =>
    missing(`${entry}: `, wanted, exportsOf(entry), []),
  );
}
