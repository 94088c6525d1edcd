// The TypeScript compiler's reading of a tsconfig, written out again as one flat tsconfig, and the
// files that it takes.
import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import ts from 'typescript';

export const commands = ['show', 'sources'];

// "The 'files' list is empty" and "No inputs were found": a case has no source files.
const NO_SOURCES = new Set([18002, 18003]);

const absolute = (base, path) => resolve(base, ts.normalizeSlashes(path));

// A closing slash makes a target of `paths` a folder.
/** @type {(base: string, path: string) => string} */
const target = (base, path) => absolute(base, path) + (/[\\/]$/.test(path) ? '/' : '');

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
    compilerOptions.paths[alias] = targets.map((each) => target(options.baseUrl ?? options.pathsBasePath, each));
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

/**
 * @param {string} file
 * @param {Map<string, ts.ExtendedConfigCacheEntry>} parents
 * @returns {string[]}
 */
function sources(file, parents) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  return ts.getParsedCommandLineOfConfigFile(file, undefined, host, parents)?.fileNames ?? [];
}

/** @param {{command: string}} options */
export function open({ command }) {
  const parents = new Map();
  return (input) => {
    const file = extname(input) ? resolve(input) : resolve(input, 'tsconfig.json');
    if (!existsSync(file)) return { status: 'missing' };
    if (command === 'sources') return { status: 'ok', sources: sources(file, parents) };
    return { status: 'ok', config: flatten(file) };
  };
}
