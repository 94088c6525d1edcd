'use strict';

const { absolutePath, checkEach, checkPath, checkTerminal } = require('./arguments.js');
const { ConfigurationFileBase, LOADER } = require('./base.js');
const { unlessMissing } = require('./error.js');

/** @import { IDebugTerminal } from '../index.d.ts' */
/** @typedef {[terminal: IDebugTerminal, filePath: string]} Arguments */

class NonProjectConfigurationFile extends ConfigurationFileBase {
  /** @param {Arguments} args */
  loadConfigurationFile(...args) {
    return this[LOADER].load(loadOf(...args));
  }

  /** @param {Arguments} args */
  async loadConfigurationFileAsync(...args) {
    return this[LOADER].loadAsync(loadOf(...args));
  }

  /** @param {Arguments} args */
  tryLoadConfigurationFile(...args) {
    try {
      return this.loadConfigurationFile(...args);
    } catch (error) {
      return unlessMissing(error, args[1]);
    }
  }

  /** @param {Arguments} args */
  async tryLoadConfigurationFileAsync(...args) {
    return this.loadConfigurationFileAsync(...args).catch((error) => unlessMissing(error, args[1]));
  }

  /** @param {Parameters<typeof loadsOf>} args */
  loadConfigurationFiles(...args) {
    return this[LOADER].loadAll(loadsOf(...args));
  }

  /** @param {Parameters<typeof loadsOf>} args */
  async loadConfigurationFilesAsync(...args) {
    return this[LOADER].loadAllAsync(loadsOf(...args));
  }
}

/**
 * @param {IDebugTerminal} terminal
 * @param {string} path
 */
function loadOf(terminal, path) {
  checkTerminal(terminal);
  return { terminal, request: { file: absolutePath('filePath', path), isRoot: false }, path };
}

/**
 * @param {IDebugTerminal} terminal
 * @param {readonly string[]} paths
 */
function loadsOf(terminal, paths) {
  checkTerminal(terminal);
  return checkEach('filePaths', paths, checkPath).map((path) => loadOf(terminal, path));
}

module.exports = { NonProjectConfigurationFile };
