'use strict';
// The errors of loads. Callers match on the first words of Heft's messages, so ours open alike.

const path = require('node:path');

/** @import * as api from '../index.d.ts' */
/** @import { Failure } from './native.js' */

/** @implements {api.ConfigurationFileError} */
class ConfigurationFileError extends Error {
  /**
   * @param {string} message
   * @param {api.IDiagnostic[]} diagnostics
   */
  constructor(message, diagnostics) {
    super(message);
    this.code = diagnostics[0].code;
    this.diagnostics = diagnostics;
  }
}

/**
 * It has the fields of a system call's error, by which `FileSystem.isNotExistError` knows it.
 * @param {string} file
 * @param {string} shown
 */
function missingFile(file, shown) {
  const diagnostics = [about(file, 'io', `cannot find \`${file}\``)];
  const error = new ConfigurationFileError(`File does not exist: ${shown}`, diagnostics);
  return Object.assign(error, {
    code: 'ENOENT',
    errno: process.platform === 'win32' ? -4058 : -2,
    syscall: 'open',
    path: file,
  });
}

/**
 * For the `try` forms: throws `error`, unless it says that the file at these joined paths is
 * missing. One that a callback wanted does not count.
 * @param {unknown} error
 * @param {string[]} file
 */
function unlessMissing(error, ...file) {
  if (error instanceof ConfigurationFileError && 'path' in error && error.path === path.resolve(...file))
    return undefined;
  throw error;
}

/**
 * @param {string} file
 * @param {string} shown
 */
function refusedByValidator(file, shown) {
  const diagnostics = [about(file, 'custom', "the tool's own validation failed")];
  return new ConfigurationFileError(`Resolved configuration file at "${shown}" failed custom validation.`, diagnostics);
}

/**
 * @param {Failure} failure
 * @param {string} entry The file or project that was asked for.
 * @param {(file: string) => string} show
 * @param {api.IDebugTerminal} [terminal]
 */
function failedLoad(failure, entry, show, terminal) {
  /** @type {api.IDiagnostic[]} */
  const diagnostics = JSON.parse(failure.diagnostics);
  const { code, file = entry } = diagnostics[0];
  let heading = `In configuration file "${show(file)}":`;
  if (code === 'schema') {
    heading = `Resolved configuration object does not match schema: ${show(entry)}`;
  } else if (code === 'extends-cycle') {
    heading = `A loop has been detected in the "extends" properties of configuration file at "${show(entry)}".`;
  } else if (code === 'extends-not-found' && failure.excerpt) {
    const specifier = failure.excerpt.slice(1, -1);
    heading = `In file "${show(file)}", file referenced in "extends" property (${JSON.stringify(specifier)}) cannot be resolved.`;
    if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
      terminal?.writeDebugLine(notFound(show(path.resolve(file, '..', specifier))));
    }
  }
  return new ConfigurationFileError(`${heading}\n${failure.rendered}`, diagnostics);
}

/** @param {string} shown */
function notFound(shown) {
  return `Configuration file "${shown}" not found.`;
}

/**
 * @param {string} file
 * @param {string} code
 * @param {string} message
 * @returns {api.IDiagnostic}
 */
function about(file, code, message) {
  return { code, severity: 'error', message, file };
}

module.exports = { ConfigurationFileError, failedLoad, missingFile, notFound, refusedByValidator, unlessMissing };
