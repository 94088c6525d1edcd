'use strict';

const { resolve } = require('node:path');
const { absolutePath, checkEach, checkObject, checkPath, checkTerminal } = require('./arguments.js');
const { ConfigurationFileBase, LOADER } = require('./base.js');
const { unlessMissing } = require('./error.js');

/** @import * as api from '../index.d.ts' */
/** @typedef {[terminal: api.IDebugTerminal, projectPath: string, rigConfig?: api.IRig]} Arguments */
/** @typedef {[terminal: api.IDebugTerminal, projectPaths: readonly string[]]} BatchArguments */

class ProjectConfigurationFile extends ConfigurationFileBase {
  /** @param {api.IProjectConfigurationFileSpecification<any>} options */
  constructor(options) {
    super(options);
    this.projectRelativeFilePath = checkPath('projectRelativeFilePath', options.projectRelativeFilePath);
  }

  /** @param {Arguments} args */
  loadConfigurationFileForProject(...args) {
    return this[LOADER].load(this.#loadOf(...args));
  }

  /** @param {Arguments} args */
  async loadConfigurationFileForProjectAsync(...args) {
    return this[LOADER].loadAsync(this.#loadOf(...args));
  }

  /** @param {Arguments} args */
  tryLoadConfigurationFileForProject(...args) {
    try {
      return this.loadConfigurationFileForProject(...args);
    } catch (error) {
      return unlessMissing(error, args[1], this.projectRelativeFilePath);
    }
  }

  /** @param {Arguments} args */
  async tryLoadConfigurationFileForProjectAsync(...args) {
    return this.loadConfigurationFileForProjectAsync(...args).catch((error) =>
      unlessMissing(error, args[1], this.projectRelativeFilePath),
    );
  }

  /** @param {BatchArguments} args */
  loadConfigurationFilesForProjects(...args) {
    return this[LOADER].loadAll(loadsOf(...args));
  }

  /** @param {BatchArguments} args */
  async loadConfigurationFilesForProjectsAsync(...args) {
    return this[LOADER].loadAllAsync(loadsOf(...args));
  }

  /**
   * @param {api.IDebugTerminal} terminal
   * @param {string} projectPath
   * @param {api.IRig} [rig]
   * @returns {import('./loader.js').Load}
   */
  #loadOf(terminal, projectPath, rig) {
    checkTerminal(terminal);
    if (rig) checkObject('rigConfig', rig);
    const project = absolutePath('projectPath', projectPath);
    const file = resolve(project, this.projectRelativeFilePath);
    const onMissing = rig ? (/** @type {string} */ shown) => this.#fileInRig(terminal, rig, shown) : undefined;
    return { terminal, request: { file, project, isRoot: false }, path: file, onMissing };
  }

  /**
   * @param {api.IDebugTerminal} terminal
   * @param {api.IRig} rig
   * @param {string} missing
   */
  #fileInRig(terminal, rig, missing) {
    if (!rig.rigFound) {
      terminal.writeDebugLine(
        `No rig found for "${ConfigurationFileBase._formatPathForLogging(rig.projectFolderPath)}"`,
      );
      return undefined;
    }
    const folder = this[LOADER].profileFolder(rig);
    const shown = ConfigurationFileBase._formatPathForLogging(folder);
    terminal.writeDebugLine(`Configuration file "${missing}" does not exist. Attempting to load via rig ("${shown}").`);
    const file = checkPath('the fallback', resolve(folder, this.projectRelativeFilePath));
    return { file, path: file };
  }
}

/**
 * @param {api.IDebugTerminal} terminal
 * @param {readonly string[]} paths
 */
function loadsOf(terminal, paths) {
  checkTerminal(terminal);
  return checkEach('projectPaths', paths, absolutePath).map((path) => ({
    terminal,
    request: { project: path, isRoot: false },
    path,
  }));
}

module.exports = { ProjectConfigurationFile };
