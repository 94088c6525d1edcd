/** A deep copy without the symbol that ties each object to its file, for comparing in tests. */
export function stripAnnotations<TObject>(obj: TObject): TObject;
