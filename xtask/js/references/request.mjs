// Reads `<reference> <cfgx arguments>` from the command line.
//
// A reference is a module whose `open(options)` returns a function from one input to its record.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

const names = ['at', 'paths-from', 'preset', 'rules', 'schema', 'spec'];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { ...Object.fromEntries(names.map((name) => [name, { type: 'string' }])), for: { type: 'boolean' } },
});
const [name, command, ...paths] = positionals;
const listed = values['paths-from'] ? readFileSync(values['paths-from'], 'utf8').split(/\r?\n/) : [];

const reference = await import(`./${name}.mjs`);
if (!reference.commands.includes(command)) throw new Error(`${name} has nothing like \`cfgx ${command}\``);

export const { open } = reference;
export const options = { ...values, command, config: command === 'match' ? paths.shift() : undefined };
export const inputs = [...paths, ...listed.filter((line) => line !== '')];
