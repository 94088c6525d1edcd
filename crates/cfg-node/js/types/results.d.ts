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
  /** In place of a file and positions: what else gave the value at fault, such as `defaults`. */
  source?: string;
}

/**
 * What a failed load throws, unless a callback threw first. Its `stack` and `toString()` show the
 * lines at fault, even where its `message` is only Heft's sentence.
 */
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
  strategy?: IPlace & {
    name: string;
    pointer: string;
    /** What chose it. Later versions may add to these. */
    source: 'directive' | 'rule' | 'default' | (string & {});
  };
}

/** It exists only in these types, and is not exported, so no other code can implement them. */
declare const BRAND: unique symbol;

/** The paths to watch for one result. Only this package makes them. */
export interface IDependencies {
  readonly [BRAND]: 'IDependencies';
  /** The files that it read, and the links that led to them. */
  readonly files: string[];
  /** The folders that it listed. */
  readonly folders: string[];
  /** The paths at which it found nothing. */
  readonly absent: string[];
}

/** What an invalidation touched. Only this package makes them. */
export interface IChanges {
  readonly [BRAND]: 'IChanges';
  /** Whether the result that has these dependencies should be asked for again. */
  affect(dependencies: IDependencies): boolean;
}

// Without this, a declaration file exports all that it declares.
export {};
