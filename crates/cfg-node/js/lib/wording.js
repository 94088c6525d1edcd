'use strict';
// Heft's words for the engine's errors. Callers match on them, and tests keep snapshots of them.
//
// A code does not say which of Heft's checks failed, so that is read from the diagnostic's message.
// tests/reference.test.mjs compares every sentence here with the reference's.

/** @import { IDiagnostic } from '../index.d.ts' */

/**
 * Heft's whole message for a mistake in `extends` or in merging, if it has one.
 * @param {IDiagnostic} diagnostic
 * @param {string} excerpt The text at which it points.
 * @param {(file: string) => string} show
 */
function heftMessage({ code, message, file = '' }, excerpt, show) {
  switch (code) {
    case 'extends-not-found':
      return (
        excerpt &&
        `In file "${show(file)}", file referenced in "extends" property ("${unquoted(excerpt)}") cannot be resolved.`
      );
    case 'extends-cycle': {
      const repeated = /`(.*?)` -> /s.exec(message)?.[1];
      return (
        repeated && `A loop has been detected in the "extends" properties of configuration file at "${show(repeated)}".`
      );
    }
    case 'directive':
      return wrongDirective(message, excerpt);
    case 'merge-type':
      return wrongTypes(message);
    default:
      return undefined;
  }
}

/**
 * @param {string} message
 * @param {string} excerpt
 */
function wrongDirective(message, excerpt) {
  const [, key, problem] = /^`(\$[^.]+\.inheritanceType)` (.*)/s.exec(message) ?? [];
  if (!key) return undefined;
  if (problem.startsWith('must be')) {
    const written = excerpt.startsWith("'") ? `"${unquoted(excerpt)}"` : excerpt;
    return aboutProperty(key, `An unsupported inheritance type was provided: ${written}`);
  }
  return problem.endsWith('lacks')
    ? aboutProperty(key, 'An inheritance type was provided but no matching property was found in the parent.')
    : aboutProperty(key, 'An inheritance type was provided for a property that is not a keyed object or array.');
}

/** @param {string} message */
function wrongTypes(message) {
  const [, strategy, pointer, ...kinds] =
    /^`(append|merge)` at `(.*)` needs .* this is (.+) and the inherited value is (.+)$/s.exec(message) ?? [];
  if (!strategy) return undefined;
  const key = pointer.replace(/.*\//s, '').replaceAll('~1', '/').replaceAll('~0', '~');
  let problem = 'Primitive types cannot be provided when';
  if (strategy === 'append') {
    problem = 'Property is not an array, but';
  } else if (kinds.includes('null')) {
    problem = 'Null values cannot be used when';
  } else if (kinds.every((kind) => kind === 'an array' || kind === 'an object')) {
    problem = 'Property is not a keyed object, but';
  }
  return aboutProperty(key, `${problem} the inheritance type is set as "${strategy}"`);
}

/**
 * @param {string} key
 * @param {string} problem
 */
function aboutProperty(key, problem) {
  return `Issue in processing configuration file property "${key}". ${problem}`;
}

/** @param {string} excerpt A string with its quotes. */
function unquoted(excerpt) {
  return excerpt.slice(1, -1);
}

module.exports = { heftMessage, unquoted };
