// Works through a monorepo with @rushstack/heft-config-file, or with a package that stands in for it.
//
//   node config-file-api.mjs LIBRARY time|answer each|first LIST SCHEMA
//
// `each` loads every listed project, and leaves `require` out of its time. `first` loads one, and
// counts it. `time` prints the seconds, and `answer` one record for each project.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const require = createRequire(import.meta.url);
const [library, output, work, list, schema] = process.argv.slice(2);
const inputs = readFileSync(list, 'utf8').split(/\r?\n/).filter((line) => line !== '');
if (work === 'first') inputs.length = 1;

// The caller reads each project's rig.json, with the same package for both libraries. A `RigConfig`
// looks for its rig only when a load asks, so that part is timed.
const { RigConfig } = require('@rushstack/rig-package');
const rigs = inputs.map((input) => RigConfig.loadForProjectFolder({ projectFolderPath: resolve(input) }));

if (work === 'each') require(library);
const started = performance.now();
const loader = new (require(library).ProjectConfigurationFile)({
  projectRelativeFilePath: 'config/heft.json',
  jsonSchemaPath: resolve(schema),
  propertyInheritanceDefaults: { object: { inheritanceType: 'merge' } },
  jsonPathMetadata: {
    '$.phasesByName.*.cleanFiles.*.sourcePath': { pathResolutionMethod: 'resolvePathRelativeToProjectRoot' },
    '$.phasesByName.*.tasksByName.*.taskPlugin.options.from': { pathResolutionMethod: 'resolvePathRelativeToConfigurationFile' },
  },
});
const terminal = { writeDebugLine() {} };
const configs = rigs.map((rig) => loader.loadConfigurationFileForProject(terminal, rig.projectFolderPath, rig));
const seconds = (performance.now() - started) / 1000;

if (output === 'time') console.log(seconds);
else for (const [index, config] of configs.entries()) console.log(JSON.stringify({ input: inputs[index], status: 'ok', config }));
