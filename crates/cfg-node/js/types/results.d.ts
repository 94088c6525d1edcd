/** Where something is written. Lines and columns count characters, from 1. */
export interface IPlace {
  file?: string;
  line?: number;
  column?: number;
}

/** An error or a warning, as `cfgx --format jsonl` prints it. */
export interface IDiagnostic extends IPlace {
  /** Such as `syntax`, `schema` or `extends-not-found`. */
  code: string;
  severity: 'error' | 'warning';
  message: string;
  help?: string;
  notes?: string[];
  endLine?: number;
  endColumn?: number;
}

/** What a failed load throws, unless a callback threw first. */
export class ConfigurationFileError extends Error {
  private constructor();
  /** `ENOENT` if the config itself is missing, and else the code of the first diagnostic. */
  readonly code: string;
  /** At least one. */
  readonly diagnostics: IDiagnostic[];
}

export interface IWrittenValue extends IPlace {
  value?: unknown;
  /** The value as it was written, if it has been resolved since. */
  original?: unknown;
}

/** Why a value is what it is, as `cfgx explain --format json` prints it. */
export interface IExplanation extends IWrittenValue {
  pointer: string;
  /** Whether the `null` at this place deleted it. */
  deleted?: true;
  /** The values that it displaced, newest first. */
  overrides: IWrittenValue[];
  /** The newest strategy applied to it or to a container above it. A directive has a place. */
  strategy?: IPlace & { name: string; pointer: string; source: 'directive' | 'rule' | 'default' };
}

/** The paths to watch for one result. */
export interface IDependencies {
  /** The files that it read, and the links that led to them. */
  readonly files: string[];
  /** The folders that it listed. */
  readonly folders: string[];
  /** The paths at which it found nothing. */
  readonly absent: string[];
}

/** What an invalidation touched. */
export interface IChanges {
  /** Whether the result that has these dependencies should be asked for again. */
  affect(dependencies: IDependencies): boolean;
}
