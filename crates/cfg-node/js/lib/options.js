'use strict';
// Checks the options of Heft's constructor, and splits them into data and functions.

const { absolutePath, checkObject, wrongArgument } = require('./arguments.js');

/** @import * as api from '../index.d.ts' */
/** @typedef {(...args: any[]) => unknown} Callback */

/** @type {typeof api.InheritanceType} */
const InheritanceType = { append: 'append', merge: 'merge', replace: 'replace', custom: 'custom' };

/** @type {typeof api.PathResolutionMethod} */
const PathResolutionMethod = {
  resolvePathRelativeToConfigurationFile: 'resolvePathRelativeToConfigurationFile',
  resolvePathRelativeToProjectRoot: 'resolvePathRelativeToProjectRoot',
  NodeResolve: 'NodeResolve',
  nodeResolve: 'nodeResolve',
  custom: 'custom',
};

const INHERITANCE = { field: 'inheritanceType', names: Object.keys(InheritanceType), callback: 'inheritanceFunction' };
const RESOLUTION = {
  field: 'pathResolutionMethod',
  names: [...Object.keys(PathResolutionMethod), 'resolvePackage'],
  callback: 'customResolver',
};

/**
 * @param {api.IConfigurationFileOptions<any, { projectRelativeFilePath?: unknown }>} options
 * @returns {{ json: string, callbacks: Callback[] }} The JSON names a callback by its position.
 */
function splitOptions(options) {
  const { jsonSchemaObject, jsonSchemaPath, projectRelativeFilePath, customValidationFunction } = checkObject(
    'options',
    options,
  );
  if (customValidationFunction && typeof customValidationFunction !== 'function') {
    throw wrongArgument('customValidationFunction', 'a function', customValidationFunction);
  }
  /** @type {Callback[]} */
  const callbacks = [];

  /**
   * @param {'jsonPathMetadata' | 'propertyInheritance' | 'propertyInheritanceDefaults'} table
   * @param {typeof INHERITANCE} kind
   */
  const read = (table, kind) =>
    Object.entries(checkObject(table, options[table] ?? {})).flatMap(([key, rule]) => {
      const chosen = choice(`${table}[${JSON.stringify(key)}]`, rule, kind, callbacks);
      return chosen === undefined ? [] : [/** @type {const} */ ([key, chosen])];
    });

  const defaults = new Map(read('propertyInheritanceDefaults', INHERITANCE));
  const json = JSON.stringify({
    projectFile: typeof projectRelativeFilePath === 'string' ? projectRelativeFilePath : undefined,
    schema: jsonSchemaObject ? checkObject('jsonSchemaObject', jsonSchemaObject) : undefined,
    schemaFile: jsonSchemaObject ? undefined : schemaFile(jsonSchemaPath),
    paths: read('jsonPathMetadata', RESOLUTION),
    properties: read('propertyInheritance', INHERITANCE),
    arrays: defaults.get('array'),
    objects: defaults.get('object'),
  });
  return { json, callbacks };
}

/** @param {unknown} file */
function schemaFile(file) {
  if (file === undefined)
    throw new TypeError(
      '`options` needs `jsonSchemaPath` or `jsonSchemaObject`; `{}` is the schema that allows everything',
    );
  return absolutePath('jsonSchemaPath', file);
}

/**
 * What one rule chooses, if anything. Its function, if it has one, is added to `callbacks`.
 * @param {string} name
 * @param {any} rule
 * @param {typeof INHERITANCE} kind
 * @param {Callback[]} callbacks
 * @returns {string | { custom: number } | undefined}
 */
function choice(name, rule, kind, callbacks) {
  if (rule === undefined || rule === null) return undefined;
  const chosen = checkObject(name, rule)[kind.field];
  if (chosen === undefined && kind === RESOLUTION) return undefined;
  if (!kind.names.includes(chosen))
    throw wrongArgument(`${name}.${kind.field}`, `one of ${kind.names.join(', ')}`, chosen);
  if (chosen !== 'custom') return chosen;
  // As in Heft, the function is looked up when it is needed, and called as a method of its rule.
  const count = callbacks.push((...args) => {
    if (typeof rule[kind.callback] !== 'function')
      throw wrongArgument(`${name}.${kind.callback}`, 'a function', rule[kind.callback]);
    return rule[kind.callback](...args);
  });
  return { custom: count - 1 };
}

module.exports = { InheritanceType, PathResolutionMethod, splitOptions };
