// @rushstack/heft-config-file and @rushstack/rig-package, set up from cfgx's options.
import { basename, dirname, extname, resolve } from 'node:path';
import configFile from '@rushstack/heft-config-file';
import core from '@rushstack/node-core-library';
import rigs from '@rushstack/rig-package';

export const commands = ['show', 'check'];

const silent = new Proxy({}, { get: () => () => {} });

// Heft has no method of this name: its own command passes a custom resolver for plugin packages.
const PACKAGE_FOLDER = {
  pathResolutionMethod: 'custom',
  customResolver(found) {
    const baseFolderPath = dirname(found.configurationFilePath);
    return core.Import.resolvePackage({ packageName: found.propertyValue, baseFolderPath, allowSelfReference: true });
  },
};

function presetSettings() {
  const plugins = ['heftPlugins.*', 'phasesByName.*.tasksByName.*.taskPlugin'];
  return {
    projectRelativeFilePath: 'config/heft.json',
    propertyInheritanceDefaults: { object: { inheritanceType: 'merge' } },
    jsonPathMetadata: Object.fromEntries(plugins.map((at) => [`$.${at}.pluginPackage`, PACKAGE_FOLDER])),
  };
}

function specSettings(file) {
  const settings = core.JsonFile.load(file);
  settings.jsonSchemaPath &&= resolve(dirname(file), settings.jsonSchemaPath);
  for (const [selector, { pathResolutionMethod }] of Object.entries(settings.jsonPathMetadata ?? {})) {
    if (pathResolutionMethod === 'resolvePackage') settings.jsonPathMetadata[selector] = PACKAGE_FOLDER;
  }
  return settings;
}

function loaderFor(settings, schema) {
  if (schema) Object.assign(settings, { jsonSchemaPath: resolve(schema), jsonSchemaObject: undefined });
  if (!settings.jsonSchemaPath) settings.jsonSchemaObject ??= { type: 'object' };
  const files = new configFile.NonProjectConfigurationFile(settings);
  const projects = new configFile.ProjectConfigurationFile(settings);
  return (path) => {
    if (extname(path)) return files.tryLoadConfigurationFile(silent, path);
    const rig = rigs.RigConfig.loadForProjectFolder({ projectFolderPath: path });
    return projects.tryLoadConfigurationFileForProject(silent, path, rig);
  };
}

// An input with no extension is taken for a project folder, so that no file system call is added
// to the reference's own.
export function open({ spec, preset, schema }) {
  const chosen = loaderFor(spec ? specSettings(spec) : presetSettings(), schema);
  const plain = loaderFor({}, schema);
  return (input) => {
    const isPlain = !spec && !preset && extname(input) && basename(input) !== 'heft.json';
    const config = (isPlain ? plain : chosen)(resolve(input));
    return config ? { status: 'ok', config } : { status: 'missing' };
  };
}
