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

export type Reply = Tree | Failure | null;
export type Resolve = (index: number, name: string, value: string | Tree, layer: Layer | null) => Json | null;
export type Inherit = (index: number, child: Tree, parent: Tree) => Json | null;

export class Engine {
  constructor(options: Json, hasCallbacks: boolean);
  load(request: Request, resolve?: Resolve, inherit?: Inherit): Reply;
  loadAll(requests: Request[]): Reply[];
  loadAllAsync(requests: Request[]): Promise<Reply[]>;
  prefetch(requests: Request[]): void;
  prefetchAsync(requests: Request[]): Promise<void>;
  profileFolder(project: string, rig: string, profile: string): string | Failure | null;
  dependencies(result: Tree, absent: string | undefined): Dependencies;
  invalidate(path: string): Changes;
  clear(): void;
}

export class Tree {
  json(): Json;
  sourceFile(keys: string[]): string | null;
  original(keys: string[]): Tree | null;
  isRewritten(keys: string[]): boolean;
  entryFile(): string | null;
  schemaUri(): string | null;
  explain(pointer?: string): Json | null;
  warnings(): Json;
}

export class Layer {
  file(): string;
  projectRoot(): string;
  content(): Tree;
}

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
