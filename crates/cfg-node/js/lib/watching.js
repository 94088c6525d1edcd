'use strict';

const { isObject, wrongArgument } = require('./arguments.js');

/** @import * as api from '../index.d.ts' */
/** @import * as native from './native.js' */

/**
 * @template T
 * @typedef {Pick<T, keyof T & string>} Unbranded
 */

class Dependencies {
  #handle;

  /** @param {native.Dependencies} handle */
  constructor(handle) {
    this.#handle = handle;
  }

  /** @param {native.Dependencies} handle */
  static of(handle) {
    /** @type {Unbranded<api.IDependencies>} */
    const dependencies = new Dependencies(handle);
    return /** @type {api.IDependencies} */ (dependencies);
  }

  get files() {
    return this.#handle.files();
  }

  get folders() {
    return this.#handle.folders();
  }

  get absent() {
    return this.#handle.absent();
  }

  /**
   * @param {native.Changes} changes
   * @returns {api.IChanges}
   */
  static changes(changes) {
    /** @type {Unbranded<api.IChanges>} */
    const touched = {
      affect(dependencies) {
        if (isObject(dependencies) && #handle in dependencies) return changes.affect(dependencies.#handle);
        throw wrongArgument('dependencies', 'the dependencies of a result', dependencies);
      },
    };
    return /** @type {api.IChanges} */ (touched);
  }
}

module.exports = { Dependencies };
