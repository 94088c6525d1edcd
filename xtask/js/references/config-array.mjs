// @eslint/config-array. It leaves merging to its caller, so rule tables go to @topoconfig/extends.
import { dirname, resolve } from 'node:path';
import { ConfigArray } from '@eslint/config-array';
import core from '@rushstack/node-core-library';
import { extend } from '@topoconfig/extends';
import * as heft from './heft.mjs';

export const commands = ['match'];

const OWN_KEYS = ['name', 'basePath', 'files', 'ignores'];

// The reference must be told every key, and orders a result by that list. Under one key, an
// entry's settings keep the order in which they were written.
function gather(entry) {
  if (Array.isArray(entry)) return entry.map(gather);
  if (typeof entry !== 'object' || entry === null) return entry;
  const gathered = {};
  for (const [key, value] of Object.entries(entry)) {
    const home = OWN_KEYS.includes(key) ? gathered : (gathered.settings ??= {});
    home[key] = value;
  }
  return gathered;
}

function readEntries(file, pointer) {
  if (!pointer) return core.JsonFile.load(file);
  const keys = pointer.split('/').slice(1);
  return keys.reduce((value, key) => value[key], heft.open({})(file).config);
}

export function open({ config: file, at, rules = '{}' }) {
  const table = JSON.parse(rules);
  const merge = (earlier = {}, later = {}) => extend({ sources: [earlier, later], rules: table });
  const array = new ConfigArray(gather(readEntries(file, at)), {
    basePath: dirname(resolve(file)),
    schema: { settings: { merge, validate: 'object' } },
    extraConfigTypes: ['array'],
  });
  array.normalizeSync();
  return (input) => {
    if (input.endsWith('/')) return { status: array.isDirectoryIgnored(resolve(input)) ? 'ignored' : 'included' };
    const { status, config } = array.getConfigWithStatus(resolve(input));
    return { status, config: config && (config.settings ?? {}) };
  };
}
