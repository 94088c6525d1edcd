// tsconfck, a peer in the benchmarks, with one cache for all inputs.
import { resolve } from 'node:path';
import { TSConfckCache, parse } from 'tsconfck';

export const commands = ['which'];

/** @returns {(input: string) => Promise<{status: string, file: string}>} */
export function open() {
  const cache = new TSConfckCache();
  return async (input) => ({ status: 'owned', file: (await parse(resolve(input), { cache })).tsconfigFile });
}
