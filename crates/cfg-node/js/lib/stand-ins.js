'use strict';

const { isObject } = require('./arguments.js');

/**
 * What the callbacks of one load returned and JSON cannot hold, such as a function or a `RegExp`.
 * The engine gets a string in its place, and the caller gets the value itself.
 */
class StandIns {
  /** @type {Map<unknown, unknown> | undefined} */
  #values;

  /** @param {unknown} value */
  add(value) {
    const name = `(JavaScript ${typeof value} ${Math.random().toString(36).slice(2)})`;
    (this.#values ??= new Map()).set(name, value);
    return name;
  }

  /**
   * Puts the values back, in place.
   * @param {any} value
   * @returns {any}
   */
  restore(value) {
    if (!this.#values) return value;
    if (!isObject(value)) return this.#values.has(value) ? this.#values.get(value) : value;
    for (const [key, member] of Object.entries(value)) Reflect.set(value, key, this.restore(member));
    return value;
  }
}

module.exports = { StandIns };
