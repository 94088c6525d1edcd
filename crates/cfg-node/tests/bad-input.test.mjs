import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RIGGED, fileLoader, folder, inheritance, installed, ours, resolver, terminal } from './project.mjs';

const { at } = folder({
  'p.json': { a: { p: 1 } },
  'c.json': { extends: './p.json', a: { c: 1 }, s: 'x' },
  'other.json': { s: 'y' },
});

/**
 * Both the sync and the async load must fail so.
 * @param {object} options
 * @param {string} file
 * @param {import('node:assert').AssertPredicate} expected
 */
async function fails(options, file, expected) {
  assert.throws(() => fileLoader(options).tryLoadConfigurationFile(terminal, file), expected);
  await assert.rejects(fileLoader(options).tryLoadConfigurationFileAsync(terminal, file), expected);
}

/** @param {(child: any, parent: any) => unknown} combine */
const combining = (combine) => ({ propertyInheritance: { a: inheritance(combine) } });

test('a wrong argument is a TypeError that names it', async () => {
  /** @type {any} */
  const [library, loader, tsconfigs] = [ours, fileLoader(), new ours.Tsconfigs()];
  const project = new library.ProjectConfigurationFile({ jsonSchemaObject: {}, projectRelativeFilePath: 'c.json' });
  const calls = {
    options: () => new library.NonProjectConfigurationFile(),
    jsonSchemaPath: () => new library.NonProjectConfigurationFile({}),
    jsonSchemaObject: () => fileLoader({ jsonSchemaObject: 'schema.json' }),
    projectRelativeFilePath: () => new library.ProjectConfigurationFile({ jsonSchemaObject: {} }),
    inheritanceType: () => fileLoader({ propertyInheritance: { a: { inheritanceType: 'deep' } } }),
    pathResolutionMethod: () => fileLoader({ jsonPathMetadata: { '$.a': { pathResolutionMethod: 1 } } }),
    customValidationFunction: () => fileLoader({ customValidationFunction: true }),
    customResolver: () =>
      fileLoader({ jsonPathMetadata: { '$.s': { pathResolutionMethod: 'custom' } } }).loadConfigurationFile(
        terminal,
        at('c.json'),
      ),
    terminal: () => loader.tryLoadConfigurationFile(at('c.json')),
    filePath: () => loader.tryLoadConfigurationFileAsync(terminal, 'a\0b'),
    filePaths: () => loader.loadConfigurationFiles(terminal, [1]),
    projectPath: () => project.tryLoadConfigurationFileForProject(terminal),
    rigConfig: () => project.loadConfigurationFileForProject(terminal, at(), 'team-rig'),
    parentObject: () => loader.getPropertyOriginalValue({ propertyName: 'a' }),
    config: () => loader.explain({}, '/a'),
    pointer: () => loader.explain(loader.loadConfigurationFile(terminal, at('c.json')), 'a'),
    dependencies: () => loader.invalidate(at('c.json')).affect({}),
    tsconfig: () => tsconfigs.sources({}),
    extensions: () => new library.Tsconfigs({ extensions: '.vue' }),
  };
  for (const [name, call] of Object.entries(calls)) {
    await assert.rejects(
      async () => call(),
      (error) => error instanceof TypeError && error.message.includes(name),
      name,
    );
  }
});

test('an error has its code, and points at the line that wrote the value', async () => {
  const broken = folder({
    'p.json': '{\n  "port": "80"\n}',
    'schema.json': { extends: './p.json' },
    'syntax.json': '{\n  "a": ,\n}',
    'extends-cycle.json': '{\n  "extends": "./extends-cycle.json"\n}',
    'merge-type.json': '{"extends": "./p.json", "$port.inheritanceType": "append",\n  "port": []}',
  });
  const jsonSchemaObject = { properties: { port: { type: 'number' } } };
  for (const code of ['schema', 'syntax', 'extends-cycle', 'merge-type']) {
    const file = broken.at(code === 'schema' ? 'p.json' : `${code}.json`);
    await fails({ jsonSchemaObject }, broken.at(`${code}.json`), (/** @type {unknown} */ error) => {
      assert.ok(error instanceof ours.ConfigurationFileError);
      assert.deepEqual([error.code, error.diagnostics[0].file, error.diagnostics[0].line], [code, file, 2]);
      assert.equal(error.message.startsWith('Resolved configuration object does not match schema'), code === 'schema');
      assert.equal(error.message.includes(`${file}:2:`), code === 'schema' || code === 'syntax');
      assert.equal(error.message.includes('": SyntaxError: '), code === 'syntax');
      return [String(error), String(error.stack)].every((text) => text.split(`--> ${file}:2:`).length === 2);
    });
  }
});

test('a missing schema, a bad selector, a folder and a missing profile are not a missing config', async () => {
  await fails({ jsonSchemaObject: undefined, jsonSchemaPath: at('gone.json') }, at('c.json'), { code: 'io' });
  await fails({ jsonPathMetadata: { '$[': resolver(String) } }, at('c.json'), { code: 'path' });
  await fails({}, at(), { code: 'io' });
  const rigged = folder({ ...RIGGED, 'app/config/rig.json': { rigPackageName: 'team-rig', rigProfile: 'web' } });
  const rig = installed('@rushstack/rig-package').RigConfig.loadForProjectFolder({
    projectFolderPath: rigged.at('app'),
  });
  const loader = new ours.ProjectConfigurationFile({
    jsonSchemaObject: {},
    projectRelativeFilePath: 'config/tool.json',
  });
  const load = () => loader.tryLoadConfigurationFileForProject(terminal, rigged.at('app'), rig);
  assert.throws(load, { code: 'rig' });
  rigged.write({ 'node_modules/team-rig/profiles/web/config/tool.json': {} });
  assert.ok(load());
});

test('what a callback throws arrives as it is', async () => {
  const lacking = fileLoader().loadConfigurationFileAsync(terminal, at('gone.json'));
  for (const thrown of [new RangeError('mine'), undefined, 'text', await lacking.catch((error) => error)]) {
    const fail = () => {
      throw thrown;
    };
    for (const options of [
      combining(fail),
      { jsonPathMetadata: { '$.s': resolver(fail) } },
      { customValidationFunction: fail },
    ]) {
      await fails(options, at('c.json'), (error) => error === thrown);
    }
  }
});

test('a cyclic, endless or huge result is refused', async () => {
  await fails(
    combining((child) => Object.assign(child, { child })),
    at('c.json'),
    /TypeError: a callback returned a cyclic value/,
  );
  const endless = () => Object.defineProperty({}, 'more', { enumerable: true, get: endless });
  await fails(combining(endless), at('c.json'), /levels deep/);
  const doubled = () => Array.from({ length: 60 }).reduce((half) => [half, half], 0);
  await fails(combining(doubled), at('c.json'), /keys and values/);
});

test('a callback may load again, but not for ever', () => {
  /** @type {ReturnType<typeof fileLoader>} */
  const loader = fileLoader({
    jsonPathMetadata: {
      '$.s': resolver(({ propertyValue }) =>
        propertyValue === 'x' ? loader.loadConfigurationFile(terminal, at('other.json')).s : 'inner',
      ),
    },
    ...combining(() => loader.loadConfigurationFile(terminal, at('p.json')).a),
  });
  assert.equal(JSON.stringify(loader.loadConfigurationFile(terminal, at('c.json'))), '{"a":{"p":1},"s":"inner"}');

  /** @type {ReturnType<typeof fileLoader>} */
  const looping = fileLoader(combining(() => looping.loadConfigurationFile(terminal, at('c.json'))));
  assert.throws(() => looping.loadConfigurationFile(terminal, at('c.json')), /RangeError: callbacks have started/);
  assert.equal(looping.loadConfigurationFile(terminal, at('other.json')).s, 'y');
});

test('a key named __proto__ stays data', () => {
  const text = '"__proto__": {"polluted": "x"}';
  const { at } = folder({ 'p.json': `{${text}, "a": {${text}}}`, 'c.json': `{"extends": "./p.json", "a": {}}` });
  const loader = fileLoader(combining((child, parent) => ({ ...parent, ...child, call: Date })));
  const config = loader.loadConfigurationFile(terminal, at('c.json'));
  for (const holder of [config, config.a, ours.TestUtilities.stripAnnotations(config)]) {
    assert.equal(Object.getPrototypeOf(holder), Object.prototype);
    assert.equal(Object.getOwnPropertyDescriptor(holder, '__proto__')?.value.polluted, 'x');
  }
  assert.equal(config.a.call, Date);
  assert.ok(!('polluted' in {}));
});

test("a schema error in a function's result blames the file that wrote the value", async () => {
  const jsonSchemaObject = { properties: { a: { properties: { p: { type: 'string' } } } } };
  const options = { jsonSchemaObject, ...combining((child, parent) => ({ ...parent, ...child })) };
  await fails(options, at('c.json'), (/** @type {any} */ error) => error.diagnostics[0].file === at('p.json'));
});
