// The types of @rushstack/heft-config-file 0.20, and what cfg-loader adds to them.

// @ts-ignore: the package is an optional peer. Without it, a validator's terminal is `any`.
import type { ITerminal } from '@rushstack/terminal';
import type { IChanges, IDependencies, IDiagnostic, IExplanation } from './types/results.js';

export * as TestUtilities from './test-utilities.js';
export * from './types/results.js';
export * from './types/tsconfig.js';

/** How a child's value combines with its parent's. A child's `null` always deletes the key. */
export const InheritanceType: {
  /** The parent's elements, then the child's. */
  readonly append: 'append';
  /** Two objects, key by key. */
  readonly merge: 'merge';
  /** The child's value, whole. */
  readonly replace: 'replace';
  /** What the `inheritanceFunction` returns. */
  readonly custom: 'custom';
};
export type InheritanceType = (typeof InheritanceType)[keyof typeof InheritanceType];
export namespace InheritanceType {
  type append = 'append';
  type merge = 'merge';
  type replace = 'replace';
  type custom = 'custom';
}

/** How a selected string becomes an absolute path. */
export const PathResolutionMethod: {
  /** From the folder of the file that wrote it. */
  readonly resolvePathRelativeToConfigurationFile: 'resolvePathRelativeToConfigurationFile';
  /** From the package that holds the project, or the entry file. */
  readonly resolvePathRelativeToProjectRoot: 'resolvePathRelativeToProjectRoot';
  /** @deprecated The old name of `nodeResolve`. */
  readonly NodeResolve: 'NodeResolve';
  /** As a module, from the file that wrote it. */
  readonly nodeResolve: 'nodeResolve';
  /** What the `customResolver` returns. */
  readonly custom: 'custom';
};
export type PathResolutionMethod = (typeof PathResolutionMethod)[keyof typeof PathResolutionMethod];
export namespace PathResolutionMethod {
  type resolvePathRelativeToConfigurationFile = 'resolvePathRelativeToConfigurationFile';
  type resolvePathRelativeToProjectRoot = 'resolvePathRelativeToProjectRoot';
  /** @deprecated The old name of `nodeResolve`. */
  type NodeResolve = 'NodeResolve';
  type nodeResolve = 'nodeResolve';
  type custom = 'custom';
}

export interface IPropertyInheritance<TType extends InheritanceType> {
  inheritanceType: TType;
}

/** Called where both layers have the key. Returning `undefined` deletes it. */
export type PropertyInheritanceCustomFunction<TValue> = (child: TValue, parent: TValue) => TValue;

export interface ICustomPropertyInheritance<TValue> extends IPropertyInheritance<'custom'> {
  inheritanceFunction: PropertyInheritanceCustomFunction<TValue>;
}

/** The rules for top-level keys. */
export type IPropertiesInheritance<TConfig> = {
  [TKey in keyof TConfig]?:
    IPropertyInheritance<'append' | 'merge' | 'replace'> | ICustomPropertyInheritance<TConfig[TKey]>;
};

export interface IPropertyInheritanceDefaults {
  /** For two arrays: `append` by default. */
  array?: IPropertyInheritance<'append' | 'replace'>;
  /** For two objects: `replace` by default. */
  object?: IPropertyInheritance<'merge' | 'replace'>;
}

export interface IJsonPathMetadataResolverOptions<TConfig> {
  /** The value's JSONPath, such as `$['plugins'][0]`. */
  propertyName: string;
  propertyValue: string;
  /** The file that wrote the value. */
  configurationFilePath: string;
  /** A copy of that file's content, with the values before this one resolved. */
  configurationFile: Partial<TConfig>;
  /** The folder that `resolvePathRelativeToProjectRoot` starts from. */
  projectFolderPath?: string;
}

export interface ICustomJsonPathMetadata<TConfig> {
  pathResolutionMethod?: 'custom';
  customResolver?: (options: IJsonPathMetadataResolverOptions<TConfig>) => string;
}

export interface INonCustomJsonPathMetadata {
  /** `resolvePackage`, which Heft lacks, gives the real folder of the named package. */
  pathResolutionMethod?: Exclude<PathResolutionMethod, 'custom'> | 'resolvePackage';
}

export type IJsonPathMetadata<TConfig> = ICustomJsonPathMetadata<TConfig> | INonCustomJsonPathMetadata;

/** By JSONPath selector. They apply in order, to each file before it is merged. */
export interface IJsonPathsMetadata<TConfig> {
  [selector: string]: IJsonPathMetadata<TConfig>;
}

/** Runs once the schema has passed. The load fails unless it returns `true`. */
export type CustomValidationFunction<TConfig> = (
  config: TConfig,
  fileForLogging: string,
  terminal: ITerminal,
) => boolean;

export interface IConfigurationFileOptionsBase<TConfig> {
  jsonPathMetadata?: IJsonPathsMetadata<TConfig>;
  propertyInheritance?: IPropertiesInheritance<TConfig>;
  propertyInheritanceDefaults?: IPropertyInheritanceDefaults;
  customValidationFunction?: CustomValidationFunction<TConfig>;
}

export type IConfigurationFileOptionsWithJsonSchemaFilePath<
  TConfig,
  TExtra extends {},
> = IConfigurationFileOptionsBase<TConfig> & TExtra & { jsonSchemaPath: string; jsonSchemaObject?: never };

export type IConfigurationFileOptionsWithJsonSchemaObject<
  TConfig,
  TExtra extends {},
> = IConfigurationFileOptionsBase<TConfig> & TExtra & { jsonSchemaObject: object; jsonSchemaPath?: never };

export type IConfigurationFileOptions<TConfig, TExtra extends object> =
  | IConfigurationFileOptionsWithJsonSchemaFilePath<TConfig, TExtra>
  | IConfigurationFileOptionsWithJsonSchemaObject<TConfig, TExtra>;

export interface IProjectConfigurationFileOptions {
  /** Such as `config/my-plugin.json`. */
  projectRelativeFilePath: string;
}

export type IProjectConfigurationFileSpecification<TConfig> = IConfigurationFileOptions<
  TConfig,
  IProjectConfigurationFileOptions
>;

/** Names the file to load in place of a missing one. */
export type IOnConfigurationFileNotFoundCallback = (fileForLogging: string) => string | undefined;

export interface IOriginalValueOptions<TParent> {
  parentObject: Partial<TParent>;
  propertyName: keyof TParent;
}

/** What a load needs of a terminal. It is also handed to the validator. */
export interface IDebugTerminal {
  writeDebugLine(line: string): void;
}

/** What a load needs of @rushstack/rig-package's `RigConfig`. */
export interface IRig {
  readonly rigFound: boolean;
  readonly projectFolderPath: string;
  getResolvedProfileFolder(): string;
}

/** One result of a batch. `error` is a `ConfigurationFileError`, or what a callback threw. */
export type LoadOutcome<TConfig> =
  { status: 'ok'; config: TConfig } | { status: 'missing' } | { status: 'error'; error: unknown };

/** Loads configs of one kind. It reads each file once, until that is invalidated. */
export abstract class ConfigurationFileBase<TConfig, TExtra extends {}> {
  constructor(options: IConfigurationFileOptions<TConfig, TExtra>);

  /** Spells a path in debug lines and in the first line of an error. Tests replace it. */
  static _formatPathForLogging: (path: string) => string;

  /** The file that wrote an object or array of a config. An appended array has none. */
  getObjectSourceFilePath<TObject extends object>(obj: TObject): string | undefined;

  /** A member's value before paths were resolved. */
  getPropertyOriginalValue<TParent extends object, TValue>(options: IOriginalValueOptions<TParent>): TValue | undefined;

  /** The `$schema` of a config's entry file. */
  getSchemaPropertyOriginalValue<TObject extends object>(obj: TObject): string | undefined;

  /** Who set or deleted the value at a JSON Pointer, over whom, and by which rule. */
  explain(config: TConfig, pointer: string): IExplanation | undefined;

  /** The same for every value. */
  explainAll(config: TConfig): IExplanation[];

  /** What is legal in a config's files but probably a mistake, such as a repeated key. */
  getWarnings(config: TConfig): IDiagnostic[];

  /** The paths whose change could change a config. What callbacks read is not among them. */
  getDependencies(config: TConfig): IDependencies;

  /** Forgets a file, link or folder that was edited, created or deleted. */
  invalidate(path: string): IChanges;

  /** Forgets all files. */
  clearCache(): void;

  protected _loadConfigurationFileInnerWithCache(
    terminal: IDebugTerminal,
    resolvedConfigurationFilePath: string,
    projectFolderPath: string | undefined,
    onFileNotFound?: IOnConfigurationFileNotFoundCallback,
  ): TConfig;

  protected _loadConfigurationFileInnerWithCacheAsync(
    terminal: IDebugTerminal,
    resolvedConfigurationFilePath: string,
    projectFolderPath: string | undefined,
    onFileNotFound?: IOnConfigurationFileNotFoundCallback,
  ): Promise<TConfig>;
}

/** Loads a config file by its path. The `try` forms give `undefined` if it is missing. */
export class NonProjectConfigurationFile<TConfig> extends ConfigurationFileBase<TConfig, {}> {
  loadConfigurationFile(terminal: IDebugTerminal, filePath: string): TConfig;
  loadConfigurationFileAsync(terminal: IDebugTerminal, filePath: string): Promise<TConfig>;
  tryLoadConfigurationFile(terminal: IDebugTerminal, filePath: string): TConfig | undefined;
  tryLoadConfigurationFileAsync(terminal: IDebugTerminal, filePath: string): Promise<TConfig | undefined>;

  /** Loads many files on all cores: one outcome for each, in order. */
  loadConfigurationFiles(terminal: IDebugTerminal, filePaths: readonly string[]): LoadOutcome<TConfig>[];
  loadConfigurationFilesAsync(terminal: IDebugTerminal, filePaths: readonly string[]): Promise<LoadOutcome<TConfig>[]>;
}

/** Loads a project's config, or else its rig's. The `try` forms give `undefined` if neither has one. */
export class ProjectConfigurationFile<TConfig> extends ConfigurationFileBase<
  TConfig,
  IProjectConfigurationFileOptions
> {
  constructor(options: IProjectConfigurationFileSpecification<TConfig>);

  readonly projectRelativeFilePath: string;

  loadConfigurationFileForProject(terminal: IDebugTerminal, projectPath: string, rigConfig?: IRig): TConfig;
  loadConfigurationFileForProjectAsync(
    terminal: IDebugTerminal,
    projectPath: string,
    rigConfig?: IRig,
  ): Promise<TConfig>;
  tryLoadConfigurationFileForProject(
    terminal: IDebugTerminal,
    projectPath: string,
    rigConfig?: IRig,
  ): TConfig | undefined;
  tryLoadConfigurationFileForProjectAsync(
    terminal: IDebugTerminal,
    projectPath: string,
    rigConfig?: IRig,
  ): Promise<TConfig | undefined>;

  /** Loads many projects on all cores, each with the rig that its `config/rig.json` names. */
  loadConfigurationFilesForProjects(terminal: IDebugTerminal, projectPaths: readonly string[]): LoadOutcome<TConfig>[];
  loadConfigurationFilesForProjectsAsync(
    terminal: IDebugTerminal,
    projectPaths: readonly string[],
  ): Promise<LoadOutcome<TConfig>[]>;
}

/** @deprecated The old name of `ProjectConfigurationFile`. */
export const ConfigurationFile: typeof ProjectConfigurationFile;
/** @deprecated The old name of `ProjectConfigurationFile`. */
export type ConfigurationFile<TConfig> = ProjectConfigurationFile<TConfig>;
