'use strict';
// Ties each array and object of a result to the native tree that it was copied from.
//
// As in Heft, the tie is an enumerable symbol, so that `{ ...config }` keeps it. It holds only the
// way from the root. The file and the original values are looked up when someone asks.

const { isObject } = require('./arguments.js');
const native = require('./native.js');

/** @import { Tree } from './native.js' */
/** @import { StandIns } from './stand-ins.js' */

/**
 * What all the annotations of one copy share.
 * @typedef {object} Copy
 * @property {Tree} tree
 * @property {StandIns} [standIns]
 * @property {string} [absent] The file in whose absence this one was loaded.
 * @property {[string, string]} [spelling] The entry's absolute path, and the caller's spelling of it.
 */

const ANNOTATION = Symbol('configuration-file-field-annotation');

// V8 answers this for free within `for…in`, which it does not do for `Object.hasOwn`.
const { hasOwnProperty } = Object.prototype;

class Annotation {
  #copy;
  #parent;
  #key;

  /**
   * @param {Copy} copy
   * @param {Annotation | undefined} parent
   * @param {string | number} key
   */
  constructor(copy, parent, key) {
    this.#copy = copy;
    this.#parent = parent;
    this.#key = key;
  }

  /** @param {any} value */
  static of(value) {
    const annotation = value?.[ANNOTATION];
    return isObject(annotation) && #copy in annotation ? annotation : undefined;
  }

  get copy() {
    return this.#copy;
  }

  get isRoot() {
    return this.#parent === undefined;
  }

  /** @returns {string[]} */
  keys() {
    return this.#parent ? [...this.#parent.keys(), String(this.#key)] : [];
  }

  sourceFile() {
    const { tree, spelling } = this.#copy;
    const file = native.sourceFile(tree, this.keys()) ?? undefined;
    return spelling && file === spelling[0] ? spelling[1] : file;
  }

  /**
   * @param {any} holder The object that has this annotation.
   * @param {string} key
   */
  originalValue(holder, key) {
    const { tree, standIns } = this.#copy;
    const keys = [...this.keys(), key];
    const original = native.original(tree, keys);
    if (!original) return undefined;
    // A container that is still there is its own original, even if paths within it were resolved.
    const member = Annotation.of(holder[key]);
    const isStillThere =
      member && member.#parent === this && String(member.#key) === key && !native.isRewritten(tree, keys);
    return isStillThere ? holder[key] : copyOf({ tree: original, standIns });
  }
}

/**
 * The tree as plain values, annotated.
 * @param {Copy} copy
 * @returns {any}
 */
function copyOf(copy) {
  const value = JSON.parse(native.json(copy.tree));
  if (isObject(value)) annotate(value, copy, undefined, '');
  return copy.standIns ? copy.standIns.restore(value) : value;
}

/**
 * @param {any} container
 * @param {Copy} copy
 * @param {Annotation | undefined} parent
 * @param {string | number} key
 */
function annotate(container, copy, parent, key) {
  const annotation = new Annotation(copy, parent, key);
  // Neither loop makes an iterator or a list of keys, which would take as long as the parsing did.
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index += 1) {
      if (isObject(container[index])) annotate(container[index], copy, annotation, index);
    }
  } else {
    for (const name in container) {
      const member = container[name];
      if (isObject(member) && hasOwnProperty.call(container, name)) annotate(member, copy, annotation, name);
    }
  }
  container[ANNOTATION] = annotation;
}

/**
 * @template T
 * @param {T} value
 * @returns {T}
 */
function stripAnnotations(value) {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return /** @type {T} */ (Array.from(value, stripAnnotations));
  /** @type {any} */
  const copy = { ...value };
  delete copy[ANNOTATION];
  for (const key of Object.keys(copy)) copy[key] = stripAnnotations(copy[key]);
  return copy;
}

module.exports = { Annotation, copyOf, stripAnnotations };
