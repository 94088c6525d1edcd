import type { IChanges, IDependencies, IDiagnostic, IExplanation } from './results.js';

export interface ITsconfigsOptions {
  /** Further endings that `include` takes, such as `.vue`. */
  extensions?: readonly string[];
}

/** A tsconfig's content. Its paths are absolute. */
export interface ITsconfigJson {
  compilerOptions?: Record<string, unknown>;
  files?: string[];
  include?: string[];
  exclude?: string[];
  references?: { path: string }[];
  [key: string]: unknown;
}

/** A loaded tsconfig. All who ask for it get the same object until it changes, so do not edit it. */
export interface ITsconfig {
  readonly file: string;
  /** The file merged with its parents. */
  readonly config: ITsconfigJson;
  /** The same, with the options that the compiler computes, such as those that `strict` implies. */
  readonly effectiveConfig: ITsconfigJson;
  /** The config files of its `references`. */
  readonly references: string[];
  /** Only an owner can have any. It then counts as far as it could be read. */
  readonly errors: IDiagnostic[];
  /** Unknown options, wrong values and the like. */
  readonly warnings: IDiagnostic[];
  readonly dependencies: IDependencies;
  /** The paths that `paths` and `baseUrl` give for an import, in the compiler's order. They need not exist. */
  importCandidates(specifier: string): string[];
  /** Who set the value of `config` at a JSON Pointer, and over whom. */
  explain(pointer: string): IExplanation | undefined;
}

export interface ISources {
  /** The compiler's root files, absolute and in its order. */
  files: string[];
  warnings: IDiagnostic[];
  dependencies: IDependencies;
}

export interface IOwnership {
  /** The config that tsserver would open the file in. */
  owner: ITsconfig | undefined;
  /** The errors of the configs that were tried. */
  warnings: IDiagnostic[];
  dependencies: IDependencies;
}

/** Answers what tools ask about tsconfigs. Keep one: it loads each config once, until that is invalidated. */
export class Tsconfigs {
  constructor(options?: ITsconfigsOptions);

  /** Loads a config file, or a folder's `tsconfig.json`. It throws a `ConfigurationFileError`. */
  load(path: string): ITsconfig;
  loadAsync(path: string): Promise<ITsconfig>;

  /** Lists the files that a config takes. */
  sources(tsconfig: ITsconfig | string): ISources;
  sourcesAsync(tsconfig: ITsconfig | string): Promise<ISources>;

  /** Finds the config of a source file, which need not exist. */
  ownership(file: string): IOwnership;
  ownershipAsync(file: string): Promise<IOwnership>;

  /** Forgets a file, link or folder that was edited, created or deleted. */
  invalidate(path: string): IChanges;
}
