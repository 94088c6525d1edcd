'use strict';

const {
  absolutePath,
  checkEach,
  checkObject,
  checkPointer,
  checkString,
  isObject,
  wrongArgument,
} = require('./arguments.js');
const { failedLoad, missingFile } = require('./error.js');
const native = require('./native.js');
const { Dependencies } = require('./watching.js');

/** @import * as api from '../index.d.ts' */

/** @implements {api.Tsconfigs} */
class Tsconfigs {
  #handle;
  /**
   * By file. A config stays one object until it changes, so that callers can cache by it.
   * @type {Map<string, Tsconfig>}
   */
  #known = new Map();

  /** @param {api.ITsconfigsOptions} options */
  constructor(options = {}) {
    const { extensions = [] } = checkObject('options', options);
    this.#handle = new native.Tsconfigs(checkEach('extensions', extensions, checkString));
  }

  /** @param {string} path */
  load(path) {
    const file = absolutePath('path', path);
    return this.#loaded(this.#handle.load(file), file);
  }

  /** @param {string} path */
  async loadAsync(path) {
    const file = absolutePath('path', path);
    return this.#loaded(await this.#handle.loadAsync(file), file);
  }

  /** @param {api.ITsconfig | string} tsconfig */
  sources(tsconfig) {
    const loaded = typeof tsconfig === 'string' ? this.load(tsconfig) : tsconfig;
    const answer = this.#handle.sources(Tsconfig.handleOf(loaded));
    return { files: answer.files, ...findings(answer) };
  }

  /** @param {api.ITsconfig | string} tsconfig */
  async sourcesAsync(tsconfig) {
    const loaded = typeof tsconfig === 'string' ? await this.loadAsync(tsconfig) : tsconfig;
    const answer = await this.#handle.sourcesAsync(Tsconfig.handleOf(loaded));
    return { files: answer.files, ...findings(answer) };
  }

  /** @param {string} file */
  ownership(file) {
    return this.#ownership(this.#handle.ownership(absolutePath('file', file)));
  }

  /** @param {string} file */
  async ownershipAsync(file) {
    return this.#ownership(await this.#handle.ownershipAsync(absolutePath('file', file)));
  }

  /** @param {string} path */
  invalidate(path) {
    return Dependencies.changes(this.#handle.invalidate(absolutePath('path', path)));
  }

  /** @param {native.Answer} answer */
  #ownership(answer) {
    return { owner: answer.owner && this.#wrap(answer.owner), ...findings(answer) };
  }

  /**
   * @param {native.Tsconfig | native.Failure} reply
   * @param {string} file
   */
  #loaded(reply, file) {
    if (!('diagnostics' in reply)) return this.#wrap(reply);
    if (!reply.isMissing) throw failedLoad(reply, file, String);
    const missing = JSON.parse(reply.diagnostics)[0].file ?? file;
    throw missingFile(missing, missing);
  }

  /** @param {native.Tsconfig} handle */
  #wrap(handle) {
    const file = handle.file();
    const known = this.#known.get(file);
    if (known && Tsconfig.handleOf(known).isSame(handle)) return known;
    const tsconfig = new Tsconfig(handle, file);
    this.#known.set(file, tsconfig);
    return tsconfig;
  }
}

/** @implements {api.ITsconfig} */
class Tsconfig {
  #handle;
  /** @type {api.ITsconfigJson | undefined} */
  #effectiveConfig;

  /**
   * @param {native.Tsconfig} handle
   * @param {string} file
   */
  constructor(handle, file) {
    this.#handle = handle;
    this.file = file;
    /** @type {api.ITsconfigJson} */
    this.config = JSON.parse(handle.config());
    this.references = handle.references();
    /** @type {api.IDiagnostic[]} */
    this.errors = JSON.parse(handle.errors());
    /** @type {api.IDiagnostic[]} */
    this.warnings = JSON.parse(handle.warnings());
    this.dependencies = Dependencies.of(handle.dependencies());
  }

  /** @param {unknown} value */
  static handleOf(value) {
    if (isObject(value) && #handle in value) return value.#handle;
    throw wrongArgument('tsconfig', 'a path or a loaded tsconfig', value);
  }

  /** @returns {api.ITsconfigJson} */
  get effectiveConfig() {
    return (this.#effectiveConfig ??= JSON.parse(this.#handle.effectiveConfig()));
  }

  /** @param {string} specifier */
  importCandidates(specifier) {
    return this.#handle.importCandidates(checkString('specifier', specifier));
  }

  /**
   * @param {string} pointer
   * @returns {api.IExplanation | undefined}
   */
  explain(pointer) {
    return JSON.parse(this.#handle.explain(checkPointer(pointer))) ?? undefined;
  }
}

/**
 * @param {native.Answer} answer
 * @returns {{ warnings: api.IDiagnostic[], dependencies: api.IDependencies }}
 */
function findings({ warnings, dependencies }) {
  return { warnings: JSON.parse(warnings), dependencies: Dependencies.of(dependencies) };
}

module.exports = { Tsconfigs };
