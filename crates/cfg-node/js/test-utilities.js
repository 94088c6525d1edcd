'use strict';

const { stripAnnotations } = require('./lib/annotation.js');

module.exports = { stripAnnotations };
