// What the package has beyond Heft's API.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RIGGED, fileLoader, folder, inheritance, installed, ours, resolver, terminal } from './project.mjs';

test('explain tells the history without calling an impure function again', () => {
  const { at } = folder({
    'p.json': '{"n": 1, "old": 1, "port": 80}',
    'c.json': '{"extends": "./p.json",\n"port": 81, "old": null, "n": 2, "n": 2}',
  });
  let calls = 0;
  const loader = fileLoader({ propertyInheritance: { n: inheritance(() => (calls += 10)) } });
  const config = loader.loadConfigurationFile(terminal, at('c.json'));
  assert.deepEqual(loader.explain(config, '/port'), {
    pointer: '/port',
    value: 81,
    file: at('c.json'),
    line: 2,
    column: 9,
    overrides: [{ value: 80, file: at('p.json'), line: 1, column: 28 }],
    strategy: { name: 'replace', pointer: '/port', source: 'default' },
  });
  assert.deepEqual(
    [loader.explain(config, '/old')?.deleted, loader.explain(config, '/n')?.value, calls],
    [true, 10, 10],
  );
  assert.equal(loader.explain(config, '/none'), undefined);
  assert.deepEqual(
    loader
      .explainAll(config)
      .map((each) => each.pointer)
      .sort(),
    ['/n', '/old', '/port'],
  );
  assert.deepEqual(
    loader.getWarnings(config).map((each) => each.code),
    ['duplicate-key'],
  );
});

test('a batch gives one outcome for each project, with or without callbacks', async () => {
  const { at } = folder({
    ...RIGGED,
    'own/config/tool.json': { from: 'own' },
    'bad/config/tool.json': '{',
    'refused/config/tool.json': {},
  });
  const projects = ['app', 'none', 'own', 'bad', 'refused'].map(at);
  for (const jsonPathMetadata of [{}, { '$.from': resolver((options) => options.propertyValue) }]) {
    /** @type {import('../js/index.js').ProjectConfigurationFile<{ from?: string }>} */
    const loader = new ours.ProjectConfigurationFile({
      projectRelativeFilePath: 'config/tool.json',
      jsonSchemaObject: {},
      jsonPathMetadata: /** @type {{}} */ (jsonPathMetadata),
      customValidationFunction: (config) => 'from' in config,
    });
    for (const outcomes of [
      await loader.loadConfigurationFilesForProjectsAsync(terminal, projects),
      loader.loadConfigurationFilesForProjects(terminal, projects),
    ]) {
      const brief = outcomes.map((/** @type {any} */ each) => each.config?.from ?? each.error?.code ?? each.status);
      assert.deepEqual(brief, ['rig', 'missing', 'own', 'syntax', 'custom']);
    }
  }
  const files = await fileLoader().loadConfigurationFilesAsync(terminal, [at('own/config/tool.json'), at('none.json')]);
  assert.deepEqual(
    files.map((each) => each.status),
    ['ok', 'missing'],
  );
});

test('an invalidation says which results to load again', () => {
  const { at, write } = folder(RIGGED);
  const rig = installed('@rushstack/rig-package').RigConfig.loadForProjectFolder({ projectFolderPath: at('app') });
  /** @type {import('../js/index.js').ProjectConfigurationFile<{ from: string }>} */
  const loader = new ours.ProjectConfigurationFile({
    projectRelativeFilePath: 'config/tool.json',
    jsonSchemaObject: {},
  });
  const load = () => loader.loadConfigurationFileForProject(terminal, at('app'), rig);
  const [own, rigs] = ['app/config/tool.json', 'node_modules/team-rig/profiles/default/config/tool.json'];
  const dependencies = loader.getDependencies(load());
  assert.ok(dependencies.files.includes(at(rigs)) && dependencies.absent.includes(at(own)));

  write({ [rigs]: { from: 'edited' } });
  assert.equal(load().from, 'rig');
  assert.equal(loader.invalidate(at('README.md')).affect(dependencies), false);
  assert.equal(loader.invalidate(at(rigs)).affect(dependencies), true);
  assert.equal(load().from, 'edited');

  write({ [own]: { from: 'own' } });
  assert.equal(loader.invalidate(at(own)).affect(dependencies), true);
  assert.equal(load().from, 'own');

  write({ [own]: { from: 'cleared' } });
  loader.clearCache();
  assert.equal(load().from, 'cleared');
});

test('tsconfigs: loading, sources, owners and invalidation', async () => {
  const { at, write } = folder({
    'base.json': { compilerOptions: { strict: true, paths: { '@/*': ['./src/*'] } } },
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { extends: './base.json', include: ['src'], compilerOptions: { strickt: true } },
    'src/a.ts': '',
    'src/b.vue': '',
  });
  const tsconfigs = new ours.Tsconfigs({ extensions: ['.vue'] });
  assert.deepEqual((await tsconfigs.loadAsync(at())).references, [at('tsconfig.app.json')]);

  const app = tsconfigs.load(at('tsconfig.app.json'));
  assert.equal(app.config.compilerOptions?.strict, true);
  assert.equal(app.effectiveConfig.compilerOptions?.strictNullChecks, true);
  assert.equal(app.explain('/compilerOptions/strict')?.file, at('base.json'));
  assert.deepEqual(app.importCandidates('@/a'), [at('src/a')]);
  assert.deepEqual(
    app.warnings.map((each) => each.code),
    ['tsconfig'],
  );
  assert.deepEqual(tsconfigs.sources(app).files, [at('src/a.ts'), at('src/b.vue')]);
  assert.equal(tsconfigs.ownership(at('src/new.ts')).owner, app);
  assert.equal((await tsconfigs.ownershipAsync(at('scripts/x.ts'))).owner, undefined);

  const before = await tsconfigs.sourcesAsync(app.file);
  write({ 'src/c.ts': '', 'base.json': {} });
  assert.ok(tsconfigs.invalidate(at('src/c.ts')).affect(before.dependencies));
  assert.ok(tsconfigs.sources(app).files.includes(at('src/c.ts')));
  assert.ok(tsconfigs.invalidate(at('base.json')).affect(app.dependencies));
  assert.equal(tsconfigs.ownership(at('src/a.ts')).owner?.config.compilerOptions?.strict, undefined);

  assert.throws(() => tsconfigs.load(at('src')), { code: 'ENOENT', path: at('src/tsconfig.json') });
  write({ 'broken.json': { extends: './gone.json' } });
  await assert.rejects(tsconfigs.loadAsync(at('broken.json')), { code: 'extends-not-found' });
});
