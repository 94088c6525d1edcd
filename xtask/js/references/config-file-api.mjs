// Works through a monorepo with @rushstack/heft-config-file, or with the package that stands in for it.
//
//   node config-file-api.mjs LIBRARY time|answer CALLS PATHS LIST SCHEMA
//
// `time` prints the seconds, and `answer` a record for each project. CALLS is `each` for one call for
// each project, `batch` for one for all, or `first` for one project with the time of `require`. PATHS
// is a key of `PATHS` below.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

const require = createRequire(import.meta.url);
const [library, output, calls, paths, list, schema] = process.argv.slice(2);
const inputs = readFileSync(list, 'utf8')
  .split(/\r?\n/)
  .filter((line) => line !== '');
if (calls === 'first') inputs.length = 1;
const folders = inputs.map((input) => resolve(input));

/** @param {object} how */
const plugins = (how) => ({
  '$.heftPlugins.*.pluginPackage': how,
  '$.phasesByName.*.tasksByName.*.taskPlugin.pluginPackage': how,
});

/** @type {Record<string, () => object>} */
const PATHS = {
  package: () => plugins({ pathResolutionMethod: 'resolvePackage' }),
  callback() {
    const { Import } = require('@rushstack/node-core-library');
    /** @param {{ propertyValue: string, configurationFilePath: string }} found */
    const customResolver = ({ propertyValue: packageName, configurationFilePath }) =>
      Import.resolvePackage({ packageName, baseFolderPath: dirname(configurationFilePath), allowSelfReference: true });
    return plugins({ pathResolutionMethod: 'custom', customResolver });
  },
  // It asks the disk nothing, so the time is the library's own.
  cheap() {
    /** @param {{ propertyValue: string, projectFolderPath: string }} found */
    const customResolver = ({ propertyValue, projectFolderPath }) => `${projectFolderPath}/node_modules/${propertyValue}`;
    return plugins({ pathResolutionMethod: 'custom', customResolver });
  },
  relative: () => ({
    '$.phasesByName.*.cleanFiles.*.sourcePath': { pathResolutionMethod: 'resolvePathRelativeToProjectRoot' },
    '$.phasesByName.*.tasksByName.*.taskPlugin.options.from': {
      pathResolutionMethod: 'resolvePathRelativeToConfigurationFile',
    },
  }),
};
const jsonPathMetadata = PATHS[paths]();

// The caller reads each rig.json, which is no library's time. A batch reads them within its own.
const { RigConfig } = require('@rushstack/rig-package');
const rigs =
  calls === 'batch' ? [] : folders.map((projectFolderPath) => RigConfig.loadForProjectFolder({ projectFolderPath }));

if (calls !== 'first') require(library);
const started = performance.now();
const loader = new (require(library).ProjectConfigurationFile)({
  projectRelativeFilePath: 'config/heft.json',
  jsonSchemaPath: resolve(schema),
  propertyInheritanceDefaults: { object: { inheritanceType: 'merge' } },
  jsonPathMetadata,
});
const terminal = { writeDebugLine() {} };
/** @type {{ status: string, config?: object }[]} */
const outcomes =
  calls === 'batch'
    ? loader.loadConfigurationFilesForProjects(terminal, folders)
    : rigs.map((rig) => ({
        status: 'ok',
        config: loader.loadConfigurationFileForProject(terminal, rig.projectFolderPath, rig),
      }));
const seconds = (performance.now() - started) / 1000;

if (outcomes.some(({ status }) => status !== 'ok')) throw new Error('a project did not load');
if (output === 'time') console.log(seconds);
else
  for (const [index, outcome] of outcomes.entries()) console.log(JSON.stringify({ input: inputs[index], ...outcome }));
