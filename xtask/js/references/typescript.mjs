// The TypeScript compiler's reading of a tsconfig, written out again as one flat tsconfig.
import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import ts from 'typescript';

export const commands = ['show'];

// "The 'files' list is empty" and "No inputs were found": a case has no source files.
const NO_SOURCES = new Set([18002, 18003]);

const absolute = (base, path) => resolve(base, ts.normalizeSlashes(path));

// The compiler holds `"target": "es2022"` as a number. Its first name for a value is used, so a
// case must spell an option's value that way.
function spell(declaration, value, folder) {
  if (declaration.type === 'list') return value.map((item) => spell(declaration.element, item, folder));
  if (declaration.type instanceof Map) return [...declaration.type].find(([, each]) => each === value)[0];
  return declaration.isFilePath ? absolute(folder, value) : value;
}

function section(values = {}, declarations, folder) {
  const written = Object.entries(values).flatMap(([name, value]) => {
    const declaration = declarations.find((each) => each.name === name);
    return declaration && value !== undefined ? [[name, spell(declaration, value, folder)]] : [];
  });
  return written.length > 0 ? Object.fromEntries(written) : undefined;
}

function flatten(file) {
  const folder = dirname(file);
  const source = ts.readJsonConfigFile(file, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, folder, undefined, file);
  const problem = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !NO_SOURCES.has(code));
  if (problem) throw new Error(ts.flattenDiagnosticMessageText(problem.messageText, '\n'));

  const { options, raw } = parsed;
  const compilerOptions = section(options, ts.optionDeclarations, folder);
  for (const [alias, targets] of Object.entries(options.paths ?? {})) {
    compilerOptions.paths[alias] = targets.map((each) => absolute(options.baseUrl ?? options.pathsBasePath, each));
  }
  // The compiler fills in `include` and `exclude` when they are absent, which is no inheritance.
  const specs = (key, list) => (raw[key] ? list.map((each) => absolute(folder, each)) : undefined);
  const { validatedFilesSpec, validatedIncludeSpecs, validatedExcludeSpecs } = source.configFileSpecs;
  return {
    compilerOptions,
    watchOptions: section(parsed.watchOptions, ts.optionsForWatch, folder),
    files: specs('files', validatedFilesSpec),
    include: specs('include', validatedIncludeSpecs),
    exclude: specs('exclude', validatedExcludeSpecs),
    references: parsed.projectReferences?.map(({ path }) => ({ path: absolute(folder, path) })),
    typeAcquisition: raw.typeAcquisition,
    compileOnSave: raw.compileOnSave,
  };
}

export function open() {
  return (input) => {
    const file = extname(input) ? resolve(input) : resolve(input, 'tsconfig.json');
    return existsSync(file) ? { status: 'ok', config: flatten(file) } : { status: 'missing' };
  };
}
