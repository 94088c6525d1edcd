// Compiled, never run: code that was written for the reference's types compiles against ours.
import type * as reference from '@rushstack/heft-config-file';
import type { IRigConfig } from '@rushstack/rig-package';
import type { ITerminal } from '@rushstack/terminal';
import * as ours from '../js/index.js';

interface IConfig {
  plugins: string[];
  settings?: Record<string, number>;
}

type Public<T> = { [K in keyof T]: T[K] };

export function standsIn(options: reference.IProjectConfigurationFileSpecification<IConfig>) {
  const project: Public<reference.ConfigurationFile<IConfig>> = new ours.ConfigurationFile<IConfig>(options);
  const file: Public<reference.NonProjectConfigurationFile<IConfig>> = new ours.NonProjectConfigurationFile<IConfig>(
    options,
  );
  const values: Pick<typeof reference, 'InheritanceType' | 'PathResolutionMethod' | 'TestUtilities'> = ours;
  return [project, file, values];
}

export async function plugin(terminal: ITerminal, rig: IRigConfig): Promise<string[]> {
  const inheritanceType: ours.InheritanceType.custom = ours.InheritanceType.custom;
  const loader = new ours.ProjectConfigurationFile<IConfig>({
    projectRelativeFilePath: 'config/tool.json',
    jsonSchemaObject: {},
    propertyInheritance: {
      plugins: { inheritanceType, inheritanceFunction: (child, parent) => [...child, ...parent] },
    },
    customValidationFunction(config, file, given) {
      given.writeErrorLine(file);
      // @ts-expect-error The terminal has its real type.
      given.shout();
      return config.plugins.length > 0;
    },
  });
  // @ts-expect-error The file may be missing.
  loader.tryLoadConfigurationFileForProject(terminal, '.', rig).plugins.pop();
  // @ts-expect-error A schema is needed.
  new ours.NonProjectConfigurationFile({});

  const outcomes = await loader.loadConfigurationFilesForProjectsAsync(terminal, ['.']);
  return outcomes.flatMap((outcome) => {
    if (outcome.status === 'ok') return outcome.config.plugins;
    return outcome.status === 'error' && outcome.error instanceof ours.ConfigurationFileError
      ? [outcome.error.code]
      : [];
  });
}

export function watcher(loader: ours.NonProjectConfigurationFile<IConfig>, config: IConfig) {
  // @ts-expect-error Only the package makes dependencies.
  const dependencies: ours.IDependencies = { files: [], folders: [], absent: [] };
  // @ts-expect-error Nor can anything else make changes.
  const changes: ours.IChanges = { affect: () => true };
  // @ts-expect-error The brand is not exported.
  const brand: unknown = ours.BRAND;
  // @ts-expect-error A later version may have other sources.
  const chosenBy: 'directive' | 'rule' | 'default' | undefined = loader.explain(config, '')?.strategy?.source;
  const source: string | undefined = loader.getWarnings(config)[0].source;
  const isOutdated: boolean = loader.invalidate('.').affect(loader.getDependencies(config));
  return [dependencies, changes, brand, chosenBy, source, isOutdated];
}
