export const defaultLimits = {
  /** Steps in one path. */
  pathSteps: 8,
  /** Levels of nested `relation`, and of nested `group` filters. */
  relationDepth: 8,
  /** Rows in one page. */
  pageRows: 1000,
  /** Rows in one reply, nested ones included, and records in a task that holds them all at once. */
  replyRows: 50_000,
  /** Records in a built-in task that goes through them a page at a time. */
  taskRows: 500_000,
  /** Values in one filter. */
  filterValues: 5000,
  /** Paths, filters and search words in one description. */
  descriptionParts: 500,
  /** Characters in a search or in the text of a `contains` filter. */
  searchLength: 500,
  bodyBytes: 5 * 1024 * 1024,
  importBytes: 100 * 1024 * 1024,
  importRows: 500_000,
  /** One uploaded file, unless its field says less. */
  uploadBytes: 10 * 1024 * 1024,
  xmlBytes: 5 * 1024 * 1024,
  xmlDepth: 64,
  /** What a component's ZIP may unpack to. */
  archiveBytes: 100 * 1024 * 1024,
  archiveFiles: 20_000,
  querySeconds: 30,
};

export type Limits = typeof defaultLimits;
