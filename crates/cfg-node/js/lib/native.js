'use strict';

const platform = `${process.platform}-${process.arch}`;

try {
  module.exports = require(`../cfg-loader.${platform}.node`);
} catch (cause) {
  throw new Error(`cfg-loader has no working library for ${platform}; build one there with \`cargo xtask npm\``, {
    cause,
  });
}
