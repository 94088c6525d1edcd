'use strict';

const { ConfigurationFileBase } = require('./lib/base.js');
const { ConfigurationFileError } = require('./lib/error.js');
const { NonProjectConfigurationFile } = require('./lib/non-project.js');
const { InheritanceType, PathResolutionMethod } = require('./lib/options.js');
const { ProjectConfigurationFile } = require('./lib/project.js');
const { Tsconfigs } = require('./lib/tsconfigs.js');
const TestUtilities = require('./test-utilities.js');

// Node.js reads the names for `import` from this literal, so its values must stay plain names.
module.exports = {
  ConfigurationFile: ProjectConfigurationFile,
  ConfigurationFileBase,
  ConfigurationFileError,
  InheritanceType,
  NonProjectConfigurationFile,
  PathResolutionMethod,
  ProjectConfigurationFile,
  TestUtilities,
  Tsconfigs,
};
