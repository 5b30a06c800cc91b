/** A browser may refuse its storage. What would have been kept there is then forgotten. */
export function inStorage<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
