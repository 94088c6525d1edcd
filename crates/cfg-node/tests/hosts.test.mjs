// The package in the places where it runs: modules of both kinds, workers, Heft, and the manual.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { PACKAGE, fileLoader, folder, installed, ours, resolver, terminal } from './project.mjs';

/**
 * A folder in which the package is installed.
 * @param {Record<string, unknown>} files
 */
function withPackage(files) {
  const place = folder(files);
  fs.mkdirSync(place.at('node_modules'), { recursive: true });
  fs.symlinkSync(PACKAGE, place.at('node_modules/cfg-loader'), 'junction');
  const node = (/** @type {string[]} */ ...args) =>
    execFileSync(process.execPath, args, { cwd: place.at(), encoding: 'utf8', stdio: 'pipe' });
  return { ...place, node };
}

test('import gives what require gives', async () => {
  const imported = await import(pathToFileURL(`${PACKAGE}/index.js`).href);
  for (const [name, value] of Object.entries(ours)) assert.equal(imported[name], value, name);
  const script = `import { stripAnnotations } from 'cfg-loader/lib/TestUtilities';
    import { InheritanceType } from 'cfg-loader/lib/ConfigurationFileBase';
    console.log(stripAnnotations(InheritanceType).merge);`;
  assert.equal(withPackage({ 'main.mjs': script }).node('main.mjs').trim(), 'merge');
});

test('workers load side by side, and may be stopped in the middle of a load', async () => {
  const { at } = folder({ 'c.json': { a: 'x' } });
  const script = `const { parentPort, workerData: [library, file] } = require('node:worker_threads');
    let hangs = false;
    const customResolver = () => { while (hangs) parentPort.postMessage('hanging'); return 'resolved'; };
    const jsonPathMetadata = { '$.a': { pathResolutionMethod: 'custom', customResolver } };
    const loader = new (require(library).NonProjectConfigurationFile)({ jsonSchemaObject: {}, jsonPathMetadata });
    const load = () => loader.loadConfigurationFileAsync({ writeDebugLine() {} }, file);
    load().then((config) => parentPort.postMessage(config));
    parentPort.once('message', () => { hangs = true; for (let n = 0; n < 50; n += 1) load(); });`;
  const run = async () => {
    const worker = new Worker(script, { eval: true, workerData: [PACKAGE, at('c.json')] });
    assert.deepEqual(await once(worker, 'message'), [{ a: 'resolved' }]);
    worker.postMessage('hang');
    await once(worker, 'message');
    await worker.terminate();
  };
  await Promise.all([run(), run(), run()]);
  assert.equal(fileLoader().loadConfigurationFile(terminal, at('c.json')).a, 'x');
});

test('a process outlives a worker that alone had the library, and a second copy of it', () => {
  const use = `const loader = new (require('cfg-loader').NonProjectConfigurationFile)({ jsonSchemaObject: {} });
    const batch = () => loader.loadConfigurationFiles({ writeDebugLine() {} }, ['c.json', 'c.json']);`;
  const { node } = withPackage({
    'c.json': {},
    'worker.cjs': `${use} batch();`,
    'main.cjs': `new (require('node:worker_threads').Worker)('./worker.cjs').on('exit', () => {
      ${use}
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      require('cfg-loader');
      console.log(loader.getDependencies(batch()[1].config).files.length);
    });`,
  });
  assert.equal(node('main.cjs').trim(), '1');
});

test('an async load does its reading off the main thread', async () => {
  for (const jsonPathMetadata of [{}, { '$.a': resolver(() => 'resolved') }]) {
    const { at } = folder({ 'c.json': { a: 'x' } });
    let isDone = false;
    const loading = fileLoader({ jsonPathMetadata })
      .loadConfigurationFileAsync(terminal, at('c.json'))
      .then(() => (isDone = true));
    // Work that was done in the call itself would settle without a turn of the event loop.
    for (let turn = 0; turn < 100; turn += 1) await Promise.resolve();
    assert.equal(isDone, false);
    await loading;
  }
});

test('a loader that its own callback refers to can be collected', () => {
  const script = `function make() {
      const customResolver = () => String(loader);
      const jsonPathMetadata = { '$.a': { pathResolutionMethod: 'custom', customResolver } };
      const loader = new (require('cfg-loader').NonProjectConfigurationFile)({ jsonSchemaObject: {}, jsonPathMetadata });
      loader.loadConfigurationFile({ writeDebugLine() {} }, 'c.json');
      return new WeakRef(loader);
    }
    const loader = make();
    setTimeout(() => { gc(); console.log(loader.deref() === undefined); });`;
  assert.equal(
    withPackage({ 'c.json': { a: 'x' }, 'main.cjs': script })
      .node('--expose-gc', 'main.cjs')
      .trim(),
    'true',
  );
});

test('Heft builds on it, and shows its errors', () => {
  const copying = (/** @type {unknown} */ taskDependencies) => ({
    taskDependencies,
    taskPlugin: {
      pluginPackage: '@rushstack/heft',
      pluginName: 'copy-files-plugin',
      options: { copyOperations: [{ sourcePath: 'src', destinationFolders: ['lib'] }] },
    },
  });
  const { at, write, node } = withPackage({
    'config/heft.json': { extends: './base.json' },
    'config/base.json': { phasesByName: { build: { tasksByName: { copy: copying([]) } } } },
    'src/note.txt': 'copied',
    'alias.cjs': `const Module = require('node:module');
      const [resolve, ours] = [Module._resolveFilename, require.resolve('cfg-loader')];
      Module._resolveFilename = (name, ...rest) => (name === '@rushstack/heft-config-file' ? ours : resolve(name, ...rest));`,
  });
  const heft = installed.resolve('@rushstack/heft/package.json').replace(/package\.json$/, 'bin/heft');
  const build = () => node('--require', './alias.cjs', heft, '--unmanaged', 'build');
  build();
  assert.equal(fs.readFileSync(at('lib/note.txt'), 'utf8'), 'copied');
  write({ 'config/base.json': { phasesByName: { build: { tasksByName: { copy: copying('lint') } } } } });
  assert.throws(build, /base\.json:6:31/);
  write({ 'config/base.json': { extends: './gone.json' } });
  assert.throws(build, /cannot be resolved.*base\.json:2:14/s);
});

test("the manual's examples print what their last comments say", () => {
  const pages = ['../README.md', '../../../docs/from-heft-config-file.md'].map((page) =>
    fs.readFileSync(new URL(page, import.meta.url), 'utf8'),
  );
  const text = pages.join('').replaceAll('\r', '');
  const files = [...text.matchAll(/```jsonc\n\/\/ (\S+)\n(.*?)```/gs)].map(([, name, content]) => [
    name,
    `// ${name}\n${content}`,
  ]);
  const examples = [...text.matchAll(/```js\n(.*?)((?:\/\/ [^\n]*\n)+)```/gs)];
  assert.equal(examples.length, text.split('```js\n').length - 1);
  for (const [, code, output] of examples) {
    const { at, node } = withPackage({ ...Object.fromEntries(files), 'example.cjs': code });
    const printed = node('example.cjs').replaceAll(at(), '/repo').replaceAll('\\', '/');
    assert.equal(printed, output.replace(/^\/\/ /gm, ''));
  }
});
