// What the tests share: the built package, the reference packages, and folders of files.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';

const target = fileURLToPath(new URL('../../../target', import.meta.url));

export const PACKAGE = path.join(target, 'npm/cfg-loader');
export const installed = createRequire(path.join(target, 'xtask/checks/package.json'));

/** @type {typeof import('../js/index.js')} */
export const ours = installed(PACKAGE);

export const terminal = { writeDebugLine() {} };

const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'cfg-node-')));
after(() => fs.rmSync(scratch, { recursive: true }));

/**
 * A new folder with these files. `at` gives a path in it, and `write` adds or changes files.
 * @param {Record<string, unknown>} files Text, or a value to write as JSON.
 */
export function folder(files) {
  const root = fs.mkdtempSync(path.join(scratch, 'case-'));
  const at = (name = '') => path.join(root, name);
  /** @param {Record<string, unknown>} more */
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
    }
  };
  write({ 'package.json': { name: 'root', version: '1.0.0' }, ...files });
  return { at, write };
}

/**
 * @param {object} options
 * @returns {import('../js/index.js').NonProjectConfigurationFile<any>}
 */
export function fileLoader(options = {}) {
  return new ours.NonProjectConfigurationFile({ jsonSchemaObject: {}, ...options });
}

/** @param {(options: any) => unknown} customResolver */
export const resolver = (customResolver) => ({ pathResolutionMethod: 'custom', customResolver });

/** @param {(child: any, parent: any) => unknown} inheritanceFunction */
export const inheritance = (inheritanceFunction) => ({ inheritanceType: 'custom', inheritanceFunction });

/** A project in `app` whose rig has `config/tool.json`. */
export const RIGGED = {
  'app/package.json': { name: 'app', version: '1.0.0' },
  'app/config/rig.json': { rigPackageName: 'team-rig' },
  'node_modules/team-rig/package.json': { name: 'team-rig', version: '1.0.0' },
  'node_modules/team-rig/profiles/default/config/tool.json': { out: 'lib', from: 'rig' },
};
