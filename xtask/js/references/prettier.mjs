// The options that Prettier resolves for a source file, `.editorconfig` included.
import { resolve } from 'node:path';
import { resolveConfig } from 'prettier';

export const commands = ['show', 'check'];

/** @returns {(input: string) => Promise<{status: string, config?: object}>} */
export function open() {
  return async (input) => {
    const config = await resolveConfig(resolve(input), { editorconfig: true });
    return config === null ? { status: 'missing' } : { status: 'ok', config };
  };
}
