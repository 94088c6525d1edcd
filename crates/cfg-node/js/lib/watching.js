'use strict';

const { isObject, wrongArgument } = require('./arguments.js');

/** @import * as api from '../index.d.ts' */
/** @import * as native from './native.js' */

/** @implements {api.IDependencies} */
class Dependencies {
  #handle;

  /** @param {native.Dependencies} handle */
  constructor(handle) {
    this.#handle = handle;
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
    return {
      affect(dependencies) {
        if (isObject(dependencies) && #handle in dependencies) return changes.affect(dependencies.#handle);
        throw wrongArgument('dependencies', 'the dependencies of a result', dependencies);
      },
    };
  }
}

module.exports = { Dependencies };
