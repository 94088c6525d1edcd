// What the Rust library exports. Each item is described beside its source, in ../../src.

/** JSON text. */
type Json = string;

export interface Request {
  file?: string;
  project?: string;
  isRoot: boolean;
}

export interface Failure {
  isMissing: boolean;
  diagnostics: Json;
  rendered: string;
  excerpt?: string;
}

/** Opaque values that only the library can read. */
export type Tree = { readonly external: 'Tree' };
export type Layer = { readonly external: 'Layer' };

export type Reply = Tree | Failure | null;
export type Resolve = (
  index: number,
  name: string,
  value: string | Tree,
  layer: Layer | null,
  file: string,
  root: string,
) => string | null;
export type Inherit = (index: number, child: Tree, parent: Tree) => string | null;

export class Engine {
  constructor(options: Json, hasCallbacks: boolean);
  load(
    file: string | undefined,
    project: string | undefined,
    isRoot: boolean,
    resolve?: Resolve,
    inherit?: Inherit,
  ): Reply;
  loadAll(requests: Request[]): Reply[];
  loadAllAsync(requests: Request[]): Promise<Reply[]>;
  prefetch(requests: Request[]): void;
  prefetchAsync(requests: Request[]): Promise<void>;
  profileFolder(project: string, rig: string, profile: string): string | Failure | null;
  dependencies(result: Tree, absent: string | undefined): Dependencies;
  invalidate(path: string): Changes;
  clear(): void;
}

export function json(tree: Tree): Json;
export function sourceFile(tree: Tree, keys: string[]): string | null;
export function original(tree: Tree, keys: string[]): Tree | null;
export function isRewritten(tree: Tree, keys: string[]): boolean;
export function entryFile(tree: Tree): string | null;
export function schemaUri(tree: Tree): string | null;
export function explain(tree: Tree, pointer?: string): Json | null;
export function warnings(tree: Tree): Json;
export function layerContent(layer: Layer): Tree;

export class Dependencies {
  files(): string[];
  folders(): string[];
  absent(): string[];
}

export class Changes {
  affect(dependencies: Dependencies): boolean;
}

export interface Answer {
  files: string[];
  owner?: Tsconfig;
  warnings: Json;
  dependencies: Dependencies;
}

export class Tsconfigs {
  constructor(extensions: string[]);
  load(path: string): Tsconfig | Failure;
  loadAsync(path: string): Promise<Tsconfig | Failure>;
  sources(config: Tsconfig): Answer;
  sourcesAsync(config: Tsconfig): Promise<Answer>;
  ownership(file: string): Answer;
  ownershipAsync(file: string): Promise<Answer>;
  invalidate(path: string): Changes;
}

export class Tsconfig {
  file(): string;
  isSame(other: Tsconfig): boolean;
  config(): Json;
  effectiveConfig(): Json;
  references(): string[];
  importCandidates(specifier: string): string[];
  explain(pointer: string): Json;
  errors(): Json;
  warnings(): Json;
  dependencies(): Dependencies;
}
