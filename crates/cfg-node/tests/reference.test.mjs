// Each case runs on this package and on @rushstack/heft-config-file, which must agree.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { RIGGED, fileLoader, folder, inheritance, installed, ours, resolver, terminal } from './project.mjs';

const reference = installed('@rushstack/heft-config-file');
const { FileSystem } = installed('@rushstack/node-core-library');
const { RigConfig } = installed('@rushstack/rig-package');

/**
 * @param {string} name
 * @param {Record<string, unknown>} files
 * @param {(library: any, place: ReturnType<typeof folder>, suffix: string) => Promise<unknown>} observe
 */
function agree(name, files, observe) {
  for (const suffix of ['', 'Async']) {
    test(`${name}${suffix && ', async'}`, async () => {
      const place = folder(files);
      assert.deepEqual(await observe(ours, place, suffix), await observe(reference, place, suffix));
    });
  }
}

/** @param {unknown} value */
const plain = (value) => (value === undefined ? undefined : JSON.stringify(value));

/**
 * The source file of every container, and the original of every member of an object.
 * @param {any} loader
 * @param {any} value
 * @returns {unknown}
 */
function annotations(loader, value) {
  if (typeof value !== 'object' || value === null) return value;
  const keys = Array.isArray(value) ? [] : [...Object.keys(value), 'gone', 'old', 'extends'];
  return {
    file: loader.getObjectSourceFilePath(value),
    schema: loader.getSchemaPropertyOriginalValue(value),
    originals: keys.map((propertyName) => [
      propertyName,
      plain(loader.getPropertyOriginalValue({ parentObject: value, propertyName })),
    ]),
    members: Object.entries(value).map(([key, member]) => [key, annotations(loader, member)]),
  };
}

const CHAIN = {
  'base/a.json': {
    $schema: 'a',
    old: 1,
    out: 'a',
    list: [{ path: 'a' }],
    map: { gone: 'x', kept: { path: 'k' }, 2: 2 },
    rules: { a: 'a' },
  },
  'base/b.json': {
    extends: './a.json',
    old: null,
    gone: 'b',
    list: [{ path: 'b' }],
    whole: { '$x.inheritanceType': 'merge', x: {} },
  },
  'c.json': {
    $schema: 'c',
    extends: './base/b.json',
    gone: null,
    map: { gone: null, 1: [1] },
    rules: { c: 'c' },
    tool: 'c',
  },
};

test('every export and method is there', () => {
  for (const [name, theirs] of Object.entries(reference)) {
    const mine = Reflect.get(ours, name);
    const names = typeof theirs === 'function' ? Object.getOwnPropertyNames(theirs.prototype) : Object.keys(theirs);
    assert.deepEqual(
      names.filter((key) => !(key in (mine.prototype ?? mine))),
      [],
      name,
    );
  }
  assert.deepEqual(
    [ours.InheritanceType, ours.PathResolutionMethod],
    [reference.InheritanceType, reference.PathResolutionMethod],
  );
  assert.equal(ours.ConfigurationFile, ours.ProjectConfigurationFile);
});

agree('source files and original values', CHAIN, async (library, { at }, suffix) => {
  const loader = new library.NonProjectConfigurationFile({
    jsonSchemaObject: {},
    propertyInheritance: { map: { inheritanceType: 'merge' } },
    jsonPathMetadata: {
      '$..path': { pathResolutionMethod: 'resolvePathRelativeToConfigurationFile' },
      '$.out': { pathResolutionMethod: 'resolvePathRelativeToProjectRoot' },
      '$.tool': {},
    },
  });
  const config = await loader[`loadConfigurationFile${suffix}`](terminal, at('c.json'));
  const isItself = loader.getPropertyOriginalValue({ parentObject: config, propertyName: 'rules' }) === config.rules;
  return [
    annotations(loader, config),
    annotations(loader, { ...config.list[0] }),
    isItself,
    library.TestUtilities.stripAnnotations(config),
  ];
});

const SET_AGAIN = {
  'a.json': { x: [1] },
  'b.json': { extends: './a.json', x: [2] },
  'c.json': { extends: './b.json', x: null },
  'd.json': { extends: './c.json', x: [3] },
};

agree('a list that was appended to, deleted and set again', SET_AGAIN, async (library, { at }, suffix) => {
  const loader = new library.NonProjectConfigurationFile({ jsonSchemaObject: {} });
  return annotations(loader, await loader[`loadConfigurationFile${suffix}`](terminal, at('d.json')));
});

agree('every load calls every callback, in order', CHAIN, async (library, { at }, suffix) => {
  /** @type {unknown[]} */
  const calls = [];
  const counting = resolver((options) => `call ${calls.push(plain(options))}`);
  const loader = new library.NonProjectConfigurationFile({
    jsonSchemaObject: {},
    jsonPathMetadata: { '$..path': counting, '$.out': counting, '$.gone': counting },
    propertyInheritance: {
      rules: inheritance((child, parent) => ({ ...parent, ...child, call: calls.push(plain([child, parent])) })),
      map: inheritance((child) => void calls.push(plain(child))),
      list: inheritance((child, parent) => [...child, ...parent]),
    },
    customValidationFunction: (/** @type {any} */ config, /** @type {string} */ file, /** @type {unknown} */ given) => {
      config.validated = calls.push(file, given === terminal);
      return true;
    },
  });
  const load = () => loader[`loadConfigurationFile${suffix}`](terminal, at('c.json'));
  const [first, second] = [await load(), await load()];
  const original = loader.getPropertyOriginalValue({ parentObject: second, propertyName: 'rules' });
  return [
    plain(first),
    plain(second),
    second.list.map((/** @type {object} */ each) => annotations(loader, each)),
    original,
    calls,
  ];
});

agree(
  'a resolver may return anything',
  {
    'p.json': { none: 'parent' },
    'c.json': {
      extends: './p.json',
      quoted: 'x',
      empty: 'x',
      half: 'x',
      none: 'x',
      list: 'x',
      pattern: 'x',
      number: 'x',
    },
  },
  async (library, { at }, suffix) => {
    const pattern = /x/;
    const results = {
      quoted: '"[\0é😀',
      empty: '',
      half: '\ud83d',
      none: undefined,
      list: ['a', { b: 0.1 + 0.2 }],
      pattern,
      number: NaN,
    };
    const answer = resolver(({ propertyName, propertyValue }) =>
      propertyValue === 'x' ? Reflect.get(results, propertyName.slice(3, -2)) : propertyValue,
    );
    const loader = new library.NonProjectConfigurationFile({
      jsonSchemaObject: {},
      jsonPathMetadata: { '$.*': answer },
    });
    const config = await loader[`loadConfigurationFile${suffix}`](terminal, at('c.json'));
    return [
      plain(config),
      config.pattern === pattern,
      config.number,
      loader.getPropertyOriginalValue({ parentObject: config, propertyName: 'list' }),
    ];
  },
);

agree(
  'debug lines and missing files',
  { ...RIGGED, 'bare/package.json': { name: 'bare' }, 'app/config/orphan.json': { extends: './gone.json' } },
  async (library, { at }, suffix) => {
    /** @type {unknown[]} */
    const seen = [];
    const recording = { writeDebugLine: (/** @type {string} */ line) => seen.push(line) };
    const before = library.ConfigurationFileBase._formatPathForLogging;
    library.ConfigurationFileBase._formatPathForLogging = (/** @type {string} */ file) =>
      `<${path.relative(at(), file)}>`;
    for (const [project, name] of [
      ['app', 'tool'],
      ['app', 'none'],
      ['bare', 'tool'],
      ['app', 'orphan'],
      ['app', '../../none'],
    ]) {
      const loader = new library.ProjectConfigurationFile({
        projectRelativeFilePath: `config/${name}.json`,
        jsonSchemaObject: {},
      });
      const rig = RigConfig.loadForProjectFolder({ projectFolderPath: at(project) });
      try {
        const load = () => loader[`loadConfigurationFileForProject${suffix}`](recording, at(project), rig);
        seen.push(annotations(loader, await load()), plain(await load()));
      } catch (/** @type {any} */ error) {
        seen.push(error.message.split('\n')[0], FileSystem.isNotExistError(error));
      }
    }
    library.ConfigurationFileBase._formatPathForLogging = before;
    return seen;
  },
);

const MISTAKES = {
  'leads-to-loop.json': { extends: './ping.json' },
  'ping.json': { extends: './pong.json' },
  'pong.json': { extends: './ping.json' },
  'orphan.json': { extends: './gone.json' },
  'no-target.json': { '$hosts.inheritanceType': 'append' },
  'scalar-target.json': { '$port.inheritanceType': 'replace', port: 1 },
  'unknown-word.json': `{ "$hosts.inheritanceType": 'prepend', "hosts": [] }`,
  'no-word.json': { '$hosts.inheritanceType': 7, hosts: [] },
  'append-object.json': { extends: './base.json', '$env.inheritanceType': 'append', env: {} },
  'merge-array.json': { extends: './base.json', '$hosts.inheritanceType': 'merge', hosts: [] },
  'merge-number.json': { extends: './base.json', '$port.inheritanceType': 'merge', port: {} },
  'merge-null.json': { extends: './base.json', env: { '$a/~b.inheritanceType': 'merge', 'a/~b': {} } },
  'by-rule.json': { extends: './base.json', env: 'text' },
};

agree(
  'the whole message of a mistake in `extends` or in merging',
  { ...MISTAKES, 'base.json': { port: 80, hosts: ['a'], env: { 'a/~b': null } } },
  async (library, { at }, suffix) => {
    const messages = [];
    for (const name of Object.keys(MISTAKES)) {
      const loader = new library.NonProjectConfigurationFile({
        jsonSchemaObject: {},
        propertyInheritance: { env: { inheritanceType: 'merge' } },
      });
      const load = async () => loader[`loadConfigurationFile${suffix}`](terminal, at(name));
      messages.push(await load().then(assert.fail, (error) => error.message));
    }
    return messages;
  },
);

agree(
  "a rig's own way to its folder",
  { ...RIGGED, 'elsewhere/config/tool.json': { out: 'dist' } },
  async (library, { at }, suffix) => {
    const jsonPathMetadata = { '$.out': { pathResolutionMethod: 'resolvePathRelativeToProjectRoot' } };
    const loader = new library.ProjectConfigurationFile({
      projectRelativeFilePath: 'config/tool.json',
      jsonSchemaObject: {},
      jsonPathMetadata,
    });
    const rig = RigConfig.loadForProjectFolder({
      projectFolderPath: at('app'),
      overrideRigJsonObject: { rigPackageName: 'team-rig' },
    });
    rig.getResolvedProfileFolder = () => at('elsewhere');
    return annotations(loader, await loader[`tryLoadConfigurationFileForProject${suffix}`](terminal, at('app'), rig));
  },
);

agree('the methods for subclasses', { 'other.json': { out: 'lib', root: '' } }, async (library, { at }, suffix) => {
  const loader = new (class extends library.ConfigurationFileBase {
    constructor() {
      const jsonPathMetadata = {
        '$.out': { pathResolutionMethod: 'resolvePathRelativeToProjectRoot' },
        '$.root': resolver((it) => it.projectFolderPath),
      };
      super({ jsonSchemaObject: {}, jsonPathMetadata });
    }
  })();
  const load = loader[`_loadConfigurationFileInnerWithCache${suffix}`].bind(loader);
  return annotations(loader, await load(terminal, at('gone.json'), at('no/package'), () => at('other.json')));
});

agree('a relative path is given back as it was spelled', {}, async (library, { at, write }, suffix) => {
  write({ 'c.json': { a: {} } });
  const [loader, file] = [
    new library.NonProjectConfigurationFile({ jsonSchemaObject: {} }),
    path.relative('.', at('c.json')),
  ];
  return annotations(loader, await loader[`loadConfigurationFile${suffix}`](terminal, file));
});

test('a result is annotated though `Object.prototype` has an enumerable object', () => {
  const [{ at }, inherited] = [folder({ 'c.json': { a: {} } }), {}];
  const loader = fileLoader();
  Reflect.set(Object.prototype, 'inherited', inherited);
  try {
    assert.equal(loader.getObjectSourceFilePath(loader.loadConfigurationFile(terminal, at('c.json')).a), at('c.json'));
  } finally {
    Reflect.deleteProperty(Object.prototype, 'inherited');
  }
  assert.deepEqual(Reflect.ownKeys(inherited), []);
});

test('what was missing or broken is read again, as in the reference', () => {
  for (const library of [ours, reference]) {
    const { at, write } = folder({});
    const loader = new library.NonProjectConfigurationFile({ jsonSchemaObject: {} });
    const load = () => loader.tryLoadConfigurationFile(terminal, at('new/c.json'));
    assert.equal(load(), undefined);
    write({ 'new/c.json': '{' });
    assert.throws(load, /^\w*Error: In configuration file/);
    write({ 'new/c.json': { extends: './p.json' } });
    assert.throws(load, /cannot be resolved/);
    write({ 'new/p.json': { a: 1 } });
    assert.equal(load().a, 1);
    fs.rmSync(at('new'), { recursive: true });
    assert.equal(load().a, 1);
  }
});
