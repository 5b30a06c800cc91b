export const dateOrders = ['dmy', 'mdy'] as const;
export const decimalMarks = ['point', 'comma'] as const;

export interface ImportOptions {
  /** Tries every row and keeps none. */
  dryRun?: boolean;
  /** Only reads the headings and the first rows. */
  preview?: boolean;
  /** The field for each heading, over what its name suggests; `null` leaves the column out. */
  mapping?: Record<string, string | null>;
  /** The fields by which a row finds the record to update. The key by default; none adds every row. */
  match?: string[];
  encoding?: string;
  sheet?: string;
  dateOrder?: (typeof dateOrders)[number];
  decimal?: (typeof decimalMarks)[number];
}

export interface ImportProblem {
  /** As a spreadsheet numbers it; in JSON, the place in the list. */
  row: number;
  column?: string;
  message: string;
  /** The option that would settle it. */
  option?: 'dateOrder' | 'decimal';
}

export interface ImportReply {
  /** What was assumed or left out. */
  notes: string[];
  sheets: string[];
  columns: { heading: string; field: string | null; samples: string[] }[];
  fields: { name: string; label: string }[];
  match: string[];
  rows: number;
  added: number;
  changed: number;
  unchanged: number;
  /** The first hundred. With any, nothing is imported. */
  problems: ImportProblem[];
  changeId: string | null;
}

export interface ImportProgress {
  done: number;
  of: number;
}
