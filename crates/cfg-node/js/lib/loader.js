'use strict';
// The loads that Heft's classes share: a file or its fallback, sync or async, and batches.

const { resolve } = require('node:path');
const { copyOf } = require('./annotation.js');
const { absolutePath } = require('./arguments.js');
const { loadWithCallbacks } = require('./callbacks.js');
const { failedLoad, missingFile, notFound, refusedByValidator } = require('./error.js');
const native = require('./native.js');
const { splitOptions } = require('./options.js');
const { Dependencies } = require('./watching.js');

/** @import * as api from '../index.d.ts' */
/** @import { Copy } from './annotation.js' */
/** @import { StandIns } from './stand-ins.js' */

/**
 * @typedef {object} Load
 * @property {api.IDebugTerminal} terminal
 * @property {native.Request} request
 * @property {string} path The file as the caller spelled it, or in a batch of projects, the folder.
 * @property {(shown: string) => Fallback | undefined} [onMissing]
 * @property {string} [absent] The file for which this one is the fallback.
 */

/**
 * @typedef {object} Fallback
 * @property {string | undefined} file As in a request: absolute.
 * @property {string} path As the caller spelled it.
 */

/** @typedef {{ reply: native.Reply, standIns?: StandIns }} Answer */

// How long an async batch makes objects before it lets the event loop turn.
const LONGEST_TURN_MS = 10;

class Loader {
  #engine;
  #callbacks;
  #validate;
  #show;
  /**
   * The file that stood in for each missing one. Heft asks for it, and says so, only once.
   * @type {Map<string | undefined, Fallback>}
   */
  #fallbacks = new Map();

  /**
   * @param {api.IConfigurationFileOptions<any, {}>} options
   * @param {object} owner The `this` of the validator.
   * @param {(file: string) => string} show Spells a path for people.
   */
  constructor(options, owner, show) {
    const { json, callbacks } = splitOptions(options);
    this.#engine = new native.Engine(json, callbacks.length > 0);
    this.#callbacks = callbacks;
    this.#validate = options.customValidationFunction ? options.customValidationFunction.bind(owner) : undefined;
    this.#show = show;
  }

  /** @param {Load} load */
  load(load) {
    const answer = this.#ask(load);
    if (answer.reply) return this.#finish(load, answer);
    const fallback = this.#fallback(load);
    return this.#finishFallback(load, fallback, this.#ask(fallback));
  }

  /** @param {Load} load */
  async loadAsync(load) {
    const answer = await this.#askAsync(load);
    if (answer.reply) return this.#finish(load, answer);
    const fallback = this.#fallback(load);
    return this.#finishFallback(load, fallback, await this.#askAsync(fallback));
  }

  /** @param {Load[]} loads */
  loadAll(loads) {
    const requests = loads.map((load) => load.request);
    /** @type {native.Reply[]} */
    let replies = [];
    if (this.#callbacks.length === 0) replies = this.#engine.loadAll(requests);
    else this.#engine.prefetch(requests);
    return loads.map((load, index) => this.#outcome(load, replies[index]));
  }

  /** @param {Load[]} loads */
  async loadAllAsync(loads) {
    const requests = loads.map((load) => load.request);
    /** @type {native.Reply[]} */
    let replies = [];
    if (this.#callbacks.length === 0) replies = await this.#engine.loadAllAsync(requests);
    else await this.#engine.prefetchAsync(requests);
    /** @type {api.LoadOutcome<any>[]} */
    const outcomes = [];
    let pauseAt = Date.now() + LONGEST_TURN_MS;
    for (const [index, load] of loads.entries()) {
      outcomes.push(this.#outcome(load, replies[index]));
      if (Date.now() >= pauseAt) {
        await new Promise((resume) => setImmediate(resume));
        pauseAt = Date.now() + LONGEST_TURN_MS;
      }
    }
    return outcomes;
  }

  /**
   * The engine finds a rig's folder in a fraction of the time that `RigConfig` takes, and has to
   * look there next anyway. A rig that has a way of its own is asked.
   * @param {api.IRig & { rigPackageName?: unknown, rigProfile?: unknown }} rig
   */
  profileFolder(rig) {
    const { projectFolderPath, rigPackageName, rigProfile, getResolvedProfileFolder: method } = rig;
    const isStock =
      rig.constructor?.name === 'RigConfig' &&
      !Object.hasOwn(rig, 'getResolvedProfileFolder') &&
      method?.name === 'getResolvedProfileFolder';
    if (isStock && typeof rigPackageName === 'string' && typeof rigProfile === 'string') {
      const found = this.#engine.profileFolder(projectFolderPath, rigPackageName, rigProfile);
      if (typeof found === 'string') return found;
      if (found) throw failedLoad(found, resolve(projectFolderPath, 'config/rig.json'), this.#show);
    }
    return rig.getResolvedProfileFolder();
  }

  /** @param {Copy} copy */
  dependencies({ tree, absent }) {
    return Dependencies.of(this.#engine.dependencies(tree, absent));
  }

  /** @param {string} path */
  invalidate(path) {
    const changes = this.#engine.invalidate(absolutePath('path', path));
    this.#fallbacks.clear();
    return Dependencies.changes(changes);
  }

  clear() {
    this.#engine.clear();
    this.#fallbacks.clear();
  }

  /**
   * @param {Load} load
   * @returns {Answer}
   */
  #ask(load) {
    const { file, project, isRoot } = load.request;
    if (this.#callbacks.length === 0) return { reply: this.#engine.load(file, project, isRoot) };
    return loadWithCallbacks(this.#engine, load.request, this.#callbacks, spelling(load));
  }

  /**
   * @param {Load} load
   * @returns {Promise<Answer>}
   */
  async #askAsync(load) {
    if (this.#callbacks.length === 0) return { reply: (await this.#engine.loadAllAsync([load.request]))[0] };
    await this.#engine.prefetchAsync([load.request]);
    return this.#ask(load);
  }

  /**
   * The load that takes the place of one whose file is missing. With none, that is an error.
   * @param {Load} load
   * @returns {Load}
   */
  #fallback(load) {
    const { terminal, request, onMissing } = load;
    const { file: absent, project, isRoot } = request;
    const found = onMissing && (this.#fallbacks.get(absent) ?? onMissing(this.#show(load.path)));
    if (!found) throw this.#missing(load);
    return { terminal, request: { file: found.file, project, isRoot }, path: found.path, absent };
  }

  /**
   * @param {Load} load
   * @param {Load} fallback
   * @param {Answer} answer
   */
  #finishFallback(load, fallback, answer) {
    if (answer.reply) {
      const config = this.#finish(fallback, answer);
      this.#fallbacks.set(load.request.file, { file: fallback.request.file, path: fallback.path });
      return config;
    }
    load.terminal.writeDebugLine(notFound(this.#show(fallback.path)));
    throw this.#missing(load);
  }

  /** @param {Load} load */
  #missing({ terminal, path }) {
    const shown = this.#show(path);
    terminal.writeDebugLine(notFound(shown));
    return missingFile(resolve(path), shown);
  }

  /**
   * @param {Load} load
   * @param {Answer} answer
   */
  #finish(load, { reply, standIns }) {
    const { terminal, request, path, absent } = load;
    if (!reply) throw this.#missing(load);
    if ('diagnostics' in reply) throw failedLoad(reply, path, this.#show, terminal);
    const config = copyOf({ tree: reply, standIns, absent, spelling: spelling(load) });
    if (this.#validate) {
      const file = request.file ? path : (native.entryFile(reply) ?? path);
      const shown = this.#show(file);
      if (!this.#validate(config, shown, /** @type {any} */ (terminal))) throw refusedByValidator(file, shown);
    }
    return config;
  }

  /**
   * @param {Load} load
   * @param {native.Reply | undefined} reply Without one, the load is still to be made.
   * @returns {api.LoadOutcome<any>}
   */
  #outcome(load, reply) {
    try {
      const answer = reply === undefined ? this.#ask(load) : { reply };
      return answer.reply ? { status: 'ok', config: this.#finish(load, answer) } : { status: 'missing' };
    } catch (error) {
      return { status: 'error', error };
    }
  }
}

/**
 * Heft gives the entry's path back as the caller spelled it.
 * @param {Load} load
 * @returns {[string, string] | undefined}
 */
function spelling({ request: { file }, path }) {
  return file && file !== path ? [file, path] : undefined;
}

module.exports = { Loader };
