// get-tsconfig, a peer in the benchmarks, with one cache for all inputs.
import { resolve } from 'node:path';
import { parseTsconfig } from 'get-tsconfig';

export const commands = ['show', 'check'];

export function open() {
  const cache = new Map();
  return (input) => ({ status: 'ok', config: parseTsconfig(resolve(input), cache) });
}
