'use strict';

const { Annotation } = require('./annotation.js');
const { absolutePath, checkObject, checkPointer, checkTerminal, wrongArgument } = require('./arguments.js');
const { Loader } = require('./loader.js');
const native = require('./native.js');

/** @import * as api from '../index.d.ts' */

/** The key of the loader, for the two subclasses. */
const LOADER = Symbol('loader');

/** index.d.ts documents the public methods of this class and its subclasses. */
class ConfigurationFileBase {
  #loader;

  /** @param {api.IConfigurationFileOptions<any, {}>} options */
  constructor(options) {
    this.#loader = new Loader(options, this, (file) => ConfigurationFileBase._formatPathForLogging(file));
  }

  /** @param {string} path */
  static _formatPathForLogging = (path) => path;

  get [LOADER]() {
    return this.#loader;
  }

  /** @param {object} obj */
  getObjectSourceFilePath(obj) {
    return annotationOf('obj', obj)?.sourceFile();
  }

  /** @param {api.IOriginalValueOptions<any>} options */
  getPropertyOriginalValue(options) {
    const { parentObject, propertyName } = checkObject('options', options);
    if (!['string', 'number', 'symbol'].includes(typeof propertyName))
      throw wrongArgument('propertyName', 'a key', propertyName);
    return annotationOf('parentObject', parentObject)?.originalValue(parentObject, String(propertyName));
  }

  /** @param {object} obj */
  getSchemaPropertyOriginalValue(obj) {
    const annotation = annotationOf('obj', obj);
    return annotation?.isRoot ? (native.schemaUri(annotation.copy.tree) ?? undefined) : undefined;
  }

  /**
   * @param {object} config
   * @param {string} pointer
   * @returns {api.IExplanation | undefined}
   */
  explain(config, pointer) {
    return explained(config, checkPointer(pointer)) ?? undefined;
  }

  /**
   * @param {object} config
   * @returns {api.IExplanation[]}
   */
  explainAll(config) {
    return explained(config);
  }

  /**
   * @param {object} config
   * @returns {api.IDiagnostic[]}
   */
  getWarnings(config) {
    return JSON.parse(native.warnings(resultOf(config).tree));
  }

  /** @param {object} config */
  getDependencies(config) {
    return this.#loader.dependencies(resultOf(config));
  }

  /** @param {string} path */
  invalidate(path) {
    return this.#loader.invalidate(path);
  }

  clearCache() {
    this.#loader.clear();
  }

  /** @param {Parameters<typeof loadFromRoot>} args */
  _loadConfigurationFileInnerWithCache(...args) {
    return this.#loader.load(loadFromRoot(...args));
  }

  /** @param {Parameters<typeof loadFromRoot>} args */
  async _loadConfigurationFileInnerWithCacheAsync(...args) {
    return this.#loader.loadAsync(loadFromRoot(...args));
  }
}

/**
 * @param {api.IDebugTerminal} terminal
 * @param {string} path
 * @param {string | undefined} root
 * @param {api.IOnConfigurationFileNotFoundCallback} [onMissing]
 */
function loadFromRoot(terminal, path, root, onMissing) {
  checkTerminal(terminal);
  if (onMissing && typeof onMissing !== 'function') throw wrongArgument('onFileNotFound', 'a function', onMissing);
  const file = absolutePath('resolvedConfigurationFilePath', path);
  const project = root ? absolutePath('projectFolderPath', root) : undefined;
  const fallback = (/** @type {string} */ shown) => {
    const found = onMissing?.(shown);
    return found ? { file: absolutePath('the fallback', found), path: found } : undefined;
  };
  return { terminal, request: { file, project, isRoot: true }, path, onMissing: onMissing ? fallback : undefined };
}

/**
 * As in Heft, a string or a number is no mistake: it just has none.
 * @param {string} name
 * @param {unknown} value
 */
function annotationOf(name, value) {
  if (value === undefined || value === null) throw wrongArgument(name, 'an object', value);
  return Annotation.of(value);
}

/** @param {unknown} config */
function resultOf(config) {
  const annotation = Annotation.of(config);
  if (annotation?.isRoot && native.entryFile(annotation.copy.tree)) return annotation.copy;
  throw wrongArgument('config', 'the result of a load', config);
}

/**
 * @param {object} config
 * @param {string} [pointer]
 */
function explained(config, pointer) {
  const { tree, standIns } = resultOf(config);
  const records = JSON.parse(native.explain(tree, pointer) ?? 'null');
  return standIns ? standIns.restore(records) : records;
}

module.exports = { ConfigurationFileBase, LOADER };
