'use strict';
// Runs a tool's resolvers and inheritance functions for the engine. src/callbacks.rs is the other
// side, and src/returned.rs describes the form in which results go back.

const { Annotation, copyOf } = require('./annotation.js');
const native = require('./native.js');
const { StandIns } = require('./stand-ins.js');

/** @import { Callback } from './options.js' */

// A result may name one object many times over, so its size says little of its size as a tree.
const MOST_VALUES = 2_000_000;
const MOST_DEPTH = 128;

// The engine's frames lie between JavaScript's, and would not survive the end of the stack.
const MOST_NESTED_LOADS = 32;
let nestedLoads = 0;

/**
 * One load. What a callback throws is thrown from here.
 * @param {native.Engine} engine
 * @param {native.Request} request
 * @param {Callback[]} callbacks
 * @param {[string, string]} [spelling] See `Copy`.
 */
function loadWithCallbacks(engine, request, callbacks, spelling) {
  if (nestedLoads >= MOST_NESTED_LOADS) {
    throw new RangeError(
      `callbacks have started ${MOST_NESTED_LOADS} loads within each other; one may be loading its own file`,
    );
  }
  const standIns = new StandIns();
  /** @type {unknown[]} */
  const thrown = [];
  /** @type {{ handle: native.Layer, file: string, root: string | undefined }} */
  let layer;

  /** @param {native.Tree} tree */
  const copy = (tree) => copyOf({ tree, standIns, spelling });

  /**
   * @param {() => unknown} call
   * @param {unknown[]} trees The arguments that the result may be made of.
   */
  const answer = (call, trees) => {
    try {
      return encode(call(), trees, standIns);
    } catch (error) {
      thrown.push(error);
      return null;
    }
  };

  /** @type {native.Resolve} */
  const resolve = (index, propertyName, value, handle, file, root) => {
    if (handle) {
      layer = {
        handle,
        file: file === spelling?.[0] ? spelling[1] : file,
        root: request.isRoot ? request.project : root,
      };
    }
    const current = layer;
    /** @type {unknown} */
    let content;
    const options = () => ({
      propertyName,
      propertyValue: typeof value === 'string' ? standIns.restore(value) : copy(value),
      configurationFilePath: current.file,
      get configurationFile() {
        return (content ??= copy(native.layerContent(current.handle)));
      },
      set configurationFile(replacement) {
        content = replacement;
      },
      projectFolderPath: current.root,
    });
    return answer(() => callbacks[index](options()), [value]);
  };

  /** @type {native.Inherit} */
  const inherit = (index, child, parent) => answer(() => callbacks[index](copy(child), copy(parent)), [child, parent]);

  nestedLoads += 1;
  try {
    const reply = engine.load(request.file, request.project, request.isRoot, resolve, inherit);
    if (thrown.length > 0) throw thrown[0];
    return { reply, standIns };
  } finally {
    nestedLoads -= 1;
  }
}

/**
 * @param {unknown} result
 * @param {unknown[]} trees
 * @param {StandIns} standIns
 */
function encode(result, trees, standIns) {
  if (typeof result === 'string' && result.isWellFormed()) return `"${result}`;
  /** @type {unknown[]} */
  const tokens = [];
  /** @type {unknown[]} */
  const enclosing = [];

  /** @param {any} value */
  const add = (value) => {
    if (tokens.length > MOST_VALUES)
      throw new RangeError(`a callback returned more than ${MOST_VALUES} keys and values`);
    if (value === null || typeof value === 'boolean' || (typeof value === 'string' && value.isWellFormed())) {
      tokens.push(value);
    } else if (Number.isFinite(value)) {
      tokens.push({ number: String(value) });
    } else if (Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]') {
      addContainer(value);
    } else {
      tokens.push(standIns.add(value));
    }
  };

  /** @param {object} container */
  const addContainer = (container) => {
    if (enclosing.includes(container))
      throw new TypeError('a callback returned a cyclic value, which a config cannot hold');
    if (enclosing.push(container) > MOST_DEPTH)
      throw new RangeError(`a callback returned a value more than ${MOST_DEPTH} levels deep`);
    const annotation = Annotation.of(container);
    const argument = annotation ? trees.indexOf(annotation.copy.tree) : -1;
    const from = annotation && argument >= 0 ? [argument, annotation.keys()] : null;
    if (Array.isArray(container)) {
      const { length } = container;
      tokens.push({ elements: length, from });
      for (let index = 0; index < length; index += 1) add(container[index]);
    } else {
      const members = Object.entries(container).filter(([, value]) => value !== undefined);
      tokens.push({ members: members.length, from });
      for (const [key, value] of members) {
        tokens.push(key);
        add(value);
      }
    }
    enclosing.pop();
  };

  if (result !== undefined) add(result);
  return JSON.stringify(tokens);
}

module.exports = { loadWithCallbacks };
