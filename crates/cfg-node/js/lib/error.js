'use strict';
// The errors of loads. Callers match on Heft's messages, so ours are the same or open alike.

const path = require('node:path');
const { heftMessage, unquoted } = require('./wording.js');

/** @import * as api from '../index.d.ts' */
/** @import { Failure } from './native.js' */

/** @implements {api.ConfigurationFileError} */
class ConfigurationFileError extends Error {
  #sourceLines;

  /**
   * @param {string} message
   * @param {api.IDiagnostic[]} diagnostics
   * @param {string} [rendered] The diagnostics with their source lines, if the message lacks them.
   */
  constructor(message, diagnostics, rendered) {
    super(message);
    this.code = diagnostics[0].code;
    this.diagnostics = diagnostics;
    this.#sourceLines = rendered ? `\n${rendered}` : '';
    // A tool's own `Error.prepareStackTrace` may have made anything of it.
    if (rendered && typeof this.stack === 'string') {
      this.stack = this.stack.replace(message, () => message + this.#sourceLines);
    }
  }

  /** Heft's command prints an error by this. */
  toString() {
    return super.toString() + (#sourceLines in this ? this.#sourceLines : '');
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
  const [{ code, file = entry }, { excerpt = '', rendered }] = [diagnostics[0], failure];
  const specifier = code === 'extends-not-found' ? unquoted(excerpt) : '';
  if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
    terminal?.writeDebugLine(notFound(show(path.resolve(file, '..', specifier))));
  }
  const message = heftMessage(diagnostics[0], excerpt, show);
  if (message) return new ConfigurationFileError(message, diagnostics, rendered);

  let heading = `In configuration file "${show(file)}":`;
  if (code === 'syntax') heading += ` SyntaxError: ${diagnostics[0].message}`;
  if (code === 'schema') heading = `Resolved configuration object does not match schema: ${show(entry)}`;
  return new ConfigurationFileError(`${heading}\n${rendered}`, diagnostics);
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
