'use strict';
// Checks of what callers pass. Each throws a `TypeError` that names the argument.

const { resolve } = require('node:path');

/**
 * @param {string} name
 * @param {string} wanted
 * @param {unknown} value
 */
function wrongArgument(name, wanted, value) {
  let found = Array.isArray(value) ? 'an array' : `a value of type ${typeof value}`;
  if (value === null || value === undefined) found = String(value);
  if (typeof value === 'string') found = JSON.stringify(value);
  return new TypeError(`\`${name}\` must be ${wanted}, not ${found}`);
}

/**
 * @param {unknown} value
 * @returns {value is object}
 */
function isObject(value) {
  return typeof value === 'object' && value !== null;
}

/**
 * @template T
 * @param {string} name
 * @param {T} value
 * @returns {T & object}
 */
function checkObject(name, value) {
  if (!isObject(value) || Array.isArray(value)) throw wrongArgument(name, 'an object', value);
  return value;
}

/**
 * @param {string} name
 * @param {unknown} value
 */
function checkString(name, value) {
  if (typeof value !== 'string') throw wrongArgument(name, 'a string', value);
  return value;
}

/**
 * @param {string} name
 * @param {unknown} value
 */
function checkPath(name, value) {
  if (typeof value !== 'string' || value.includes('\0')) throw wrongArgument(name, 'a path', value);
  return value;
}

/**
 * A path from the working folder as it is now, which may differ by the time an async load runs.
 * @param {string} name
 * @param {unknown} value
 */
function absolutePath(name, value) {
  return resolve(checkPath(name, value));
}

/**
 * @template T
 * @param {string} name
 * @param {unknown} list
 * @param {(name: string, value: unknown) => T} check
 */
function checkEach(name, list, check) {
  if (!Array.isArray(list)) throw wrongArgument(name, 'an array', list);
  return Array.from(list, (value, index) => check(`${name}[${index}]`, value));
}

/** @param {import('../index.d.ts').IDebugTerminal} terminal */
function checkTerminal(terminal) {
  if (typeof terminal?.writeDebugLine !== 'function') {
    throw wrongArgument('terminal', 'an object with a `writeDebugLine` method', terminal);
  }
}

/** @param {unknown} pointer */
function checkPointer(pointer) {
  if (typeof pointer !== 'string' || !/^(\/|$)/.test(pointer)) {
    throw wrongArgument('pointer', 'a JSON Pointer such as "/plugins/0"', pointer);
  }
  return pointer;
}

module.exports = {
  absolutePath,
  checkEach,
  checkObject,
  checkPath,
  checkPointer,
  checkString,
  checkTerminal,
  isObject,
  wrongArgument,
};
