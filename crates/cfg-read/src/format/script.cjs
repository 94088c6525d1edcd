// @ts-check
// Imports the script whose path is in the file `script`, and writes {value} or {error, line} to
// the file `report`. Both are beside this file.
//
// It runs as a main module with no flags or arguments, so a script sees just what it would if a
// tool imported it. `node -e` would add globals, and pass its flags on to workers and children.
'use strict';
const { readFileSync, writeFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { pathToFileURL } = require('node:url');
const { noteImports } = require('./script_imports.cjs');

const script = resolve(readFileSync(join(__dirname, 'script'), 'utf8'));
const url = pathToFileURL(script).href;
const report = join(__dirname, 'report');
// The script may replace these.
const { stringify } = JSON;
const exit = process.exit.bind(process);

/** @param {string} outcome JSON */
function finish(outcome) {
  writeFileSync(report, outcome);
  // Timers that the script left would keep the process alive.
  exit(0);
}

/** @param {any} thrown */
function fail(thrown) {
  const stack = String(thrown?.stack);
  const [, after = ''] = stack.split(stack.includes(url) ? url : script);
  const line = Number(/^:(\d+)/.exec(after)?.[1]) || null;
  const needsNewerNode =
    thrown?.code === 'ERR_UNKNOWN_FILE_EXTENSION' && /"\.[cm]?ts"/.test(thrown.message);
  const error = needsNewerNode ? `Node.js ${process.version} cannot run TypeScript` : String(thrown);
  finish(`{"error":${stringify(error)},"line":${line},"needsNewerNode":${needsNewerNode}}`);
}

/** What JSON cannot hold, and where in the export it is. */
class NotData {
  /**
   * @param {string} pointer
   * @param {unknown} what
   */
  constructor(pointer, what) {
    const place = pointer ? `\`${pointer}\`` : 'its default export';
    this.toString = () => `${place} is ${what}, which is not JSON data`;
  }
}

/**
 * As `JSON.stringify`, but it drops and converts nothing, and reads each getter once.
 *
 * @param {any} value
 * @param {string} pointer
 * @param {Set<object>} ancestors
 * @returns {string}
 */
function toJson(value, pointer, ancestors) {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new NotData(pointer, value);
  if (value === null || ['string', 'boolean', 'number'].includes(typeof value)) return stringify(value);
  if (typeof value !== 'object') {
    throw new NotData(pointer, value === undefined ? 'undefined' : `a ${typeof value}`);
  }
  if (value instanceof URL) return stringify(value.href);
  if (ancestors.has(value)) throw new NotData(pointer, 'a circular reference');
  const isArray = Array.isArray(value);
  if (!isArray && !isPlain(value)) throw new NotData(pointer, `an instance of ${value.constructor?.name}`);
  ancestors.add(value);
  const members = [];
  for (const [key, member] of isArray ? value.entries() : Object.entries(value)) {
    const step = String(key).replaceAll('~', '~0').replaceAll('/', '~1');
    const json = toJson(member, `${pointer}/${step}`, ancestors);
    members.push(isArray ? json : `${stringify(key)}:${json}`);
  }
  ancestors.delete(value);
  return isArray ? `[${members.join(',')}]` : `{${members.join(',')}}`;
}

/**
 * Each `vm` context has an `Object` of its own, so prototypes cannot be compared with ours.
 *
 * @param {object} object
 */
function isPlain(object) {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === 'Object');
}

async function evaluate() {
  noteImports(script);
  const { default: exported } = await import(url);
  // A module that was compiled to CommonJS wraps its default export once more.
  const value = await (exported?.__esModule ? exported.default : exported);
  finish(`{"value":${toJson(value, '', new Set())}}`);
}

process.on('uncaughtException', fail);
evaluate().catch(fail);
