// Run as `node -e THIS -- SCRIPT REPORT`. Writes {value} or {error, line} to the file REPORT.
const { writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { resolve } = require('node:path');

const script = resolve(process.argv[1]);
const report = resolve(process.argv[2]);
const url = pathToFileURL(script).href;
const { stringify } = JSON;

function finish(outcome) {
  writeFileSync(report, stringify(outcome));
  // Timers that the script left would keep the process alive.
  process.exit(0);
}

function fail(thrown) {
  const stack = String(thrown?.stack);
  const [, after] = stack.split(stack.includes(url) ? url : script);
  finish({ error: String(thrown), line: Number(/^:(\d+)/.exec(after)?.[1]) || undefined });
}

// Says what in `value` JSON cannot hold, if anything.
function fault(value, pointer, ancestors) {
  const found = (what) => `${pointer ? `\`${pointer}\`` : 'its default export'} is ${what}, which is not JSON data`;
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return;
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : found(value);
  if (typeof value !== 'object') return found(value === undefined ? 'undefined' : `a ${typeof value}`);
  if (ancestors.has(value)) return found('a circular reference');
  const isPlain = [null, Object.prototype].includes(Object.getPrototypeOf(value));
  if (!isPlain && !Array.isArray(value)) return found(`an instance of ${value.constructor?.name}`);
  ancestors.add(value);
  for (const [key, member] of isPlain ? Object.entries(value) : value.entries()) {
    const step = String(key).replaceAll('~', '~0').replaceAll('/', '~1');
    const inner = fault(member, `${pointer}/${step}`, ancestors);
    if (inner) return inner;
  }
  ancestors.delete(value);
}

process.on('uncaughtException', fail);
import(url)
  .then(({ default: exported }) => {
    // A module that was compiled to CommonJS wraps its default export once more.
    const value = exported?.__esModule ? exported.default : exported;
    const error = fault(value, '', new Set());
    finish(error ? { error } : { value });
  })
  .catch(fail);
