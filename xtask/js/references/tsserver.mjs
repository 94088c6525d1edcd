// The config that a fresh tsserver opens a file in.
import { resolve } from 'node:path';
import ts from 'typescript';

export const commands = ['which'];

const nothing = () => undefined;
const idleWatcher = () => ({ close: nothing });

/** @returns {ts.server.ProjectService} a server that neither watches nor logs */
function start() {
  const timers = { setTimeout: nothing, clearTimeout: nothing, setImmediate: nothing, clearImmediate: nothing };
  return new ts.server.ProjectService({
    host: { ...ts.sys, ...timers, watchFile: idleWatcher, watchDirectory: idleWatcher },
    logger: /** @type {ts.server.Logger} */ (new Proxy({}, { get: () => nothing })),
    cancellationToken: { isCancellationRequested: () => false },
    useSingleInferredProject: true,
    useInferredProjectPerProjectRoot: false,
    session: undefined,
  });
}

/** @returns {(input: string) => {status: string, file?: string}} */
export function open() {
  return (input) => {
    const { configFileName } = start().openClientFile(resolve(input));
    return configFileName ? { status: 'owned', file: resolve(configFileName) } : { status: 'unowned' };
  };
}
