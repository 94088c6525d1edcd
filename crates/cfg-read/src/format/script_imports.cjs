// @ts-check
// Appends to the file `imports`, beside this one, each path that decides what a script's `import`
// and `require` give: the modules, their manifests, and the places that were tried first. Each
// ends in a NUL. They are written at once, so that a script that crashes or hangs has them too.
'use strict';
const { appendFileSync, statSync } = require('node:fs');
const { dirname, isAbsolute, join, resolve: resolvePath } = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
/** @type {any} Some of what is used here is private, or newer than the types. */
const Module = require('node:module');

/** What `require` tries after a path, in its order. */
const ENDINGS = ['', '.js', '.json', '.node', '/package.json', '/index.js', '/index.json'];

/** @type {Set<string>} */
const noted = new Set();

/** @param {string} path */
function note(path) {
  if (!noted.has(path) && !path.includes('\0')) appendFileSync(join(__dirname, 'imports'), `${path}\0`);
  noted.add(path);
}

/**
 * Notes paths up to the first that is a file, and gives that one.
 *
 * @param {string[]} paths
 */
function noteUntilFile(paths) {
  return paths.find((path) => {
    note(path);
    try {
      return statSync(path, { throwIfNoEntry: false })?.isFile();
    } catch {
      return false;
    }
  });
}

/**
 * `name` in each folder above `file`, nearest first.
 *
 * @param {string} file
 * @param {string} name
 * @returns {string[]}
 */
function above(file, name) {
  const folder = dirname(file);
  return folder === file ? [] : [join(folder, name), ...above(folder, name)];
}

/**
 * A module's manifest says whether it is CommonJS, unless its name does.
 *
 * @param {string} file
 */
function noteModule(file) {
  note(file);
  if (/\.[jt]s$/.test(file)) noteUntilFile(above(file, 'package.json'));
}

/**
 * @param {string} specifier A path, or a package's name and perhaps a path in it.
 * @param {string} importer
 * @param {string[]} endings
 * @param {string | undefined} found
 */
function noteSearch(specifier, importer, endings, found) {
  /** @param {string} path */
  const tryEndings = (path) => noteUntilFile(endings.map((ending) => resolvePath(path + ending)));
  if (found !== undefined) noteModule(found);
  if (isAbsolute(specifier) || /^\.\.?([\\/]|$)/.test(specifier)) {
    tryEndings(resolvePath(dirname(importer), specifier));
    return;
  }
  // The importer's own manifest answers `#name`, and the package's own name.
  noteUntilFile(above(importer, 'package.json'));
  if (specifier.startsWith('#')) return;
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const manifest = noteUntilFile(above(importer, `node_modules/${name}/package.json`));
  if (found === undefined && manifest !== undefined) {
    tryEndings(dirname(manifest) + specifier.slice(name.length));
  }
}

/**
 * Notes an `import`, which found `url`, or failed.
 *
 * @param {string} specifier
 * @param {string | undefined} parent
 * @param {string} [url]
 */
function noteImport(specifier, parent, url) {
  if (!parent?.startsWith('file:') || (url !== undefined && !url.startsWith('file:'))) return;
  try {
    const isPath = /^(\.{0,2}\/|file:)/.test(specifier);
    const sought = isPath ? fileURLToPath(new URL(specifier, parent)) : specifier;
    noteSearch(sought, fileURLToPath(parent), [''], url && fileURLToPath(url));
  } catch {
    // It names no file, and Node.js reports that.
  }
}

/**
 * A hook for both of Node.js's kinds: `next` gives a promise in one, and a result in the other.
 *
 * @param {string} specifier
 * @param {{ parentURL?: string }} context
 * @param {(specifier: string, context: object) => any} next
 */
function resolve(specifier, context, next) {
  const { parentURL } = context;
  /** @param {{ url: string }} result */
  const found = (result) => {
    noteImport(specifier, parentURL, result.url);
    return result;
  };
  /** @param {unknown} error */
  const failed = (error) => {
    noteImport(specifier, parentURL);
    throw error;
  };
  try {
    const result = next(specifier, context);
    return result instanceof Promise ? result.then(found, failed) : found(result);
  } catch (error) {
    return failed(error);
  }
}

/**
 * From now on, notes what is imported or required. Before Node.js 20.6, only the second.
 *
 * @param {string} script
 */
function noteImports(script) {
  noteModule(script);
  const resolveFilename = Module._resolveFilename;
  /** @type {(specifier: string, parent?: { filename?: string }, ...rest: unknown[]) => string} */
  Module._resolveFilename = (specifier, parent, ...rest) => {
    let found;
    try {
      found = resolveFilename.call(Module, specifier, parent, ...rest);
      return found;
    } finally {
      if (parent?.filename && !Module.isBuiltin?.(specifier)) noteSearch(specifier, parent.filename, ENDINGS, found);
    }
  };
  if (Module.registerHooks) Module.registerHooks({ resolve });
  else Module.register?.(pathToFileURL(__filename));
}

module.exports = { noteImports, resolve };
