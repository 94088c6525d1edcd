// @topoconfig/extends, with cfgx's rule table.
import { resolve } from 'node:path';
import { populateSync } from '@topoconfig/extends';

export const commands = ['show'];

export function open({ rules }) {
  const table = JSON.parse(rules);
  return (input) => ({ status: 'ok', config: populateSync(resolve(input), { rules: table }) });
}
