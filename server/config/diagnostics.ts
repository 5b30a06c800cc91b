import type { Diagnostic, SourcePosition } from '../../shared/diagnostics.ts';
import { SetupError } from '../common/errors.ts';

export function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${place ? `${place}: ` : ''}${severity}: ${message}`;
}

/** A file that cannot be read at all. */
export class FileError extends SetupError {
  readonly diagnostic: Diagnostic;

  constructor(at: Partial<SourcePosition>, message: string) {
    const diagnostic: Diagnostic = { ...at, severity: 'error', message };
    super(formatDiagnostic(diagnostic));
    this.diagnostic = diagnostic;
  }
}

/** Collects what is wrong with a site's files, so that all of it can be told at once. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  readonly #parent: Diagnostics | undefined;
  /** Serving with one of these could show or change what the files meant to protect. */
  readonly fatal: Diagnostic[] = [];

  /** Harmless things that only `check` mentions. */
  readonly notes: Diagnostic[] = [];

  constructor(parent?: Diagnostics) {
    this.#parent = parent;
  }

  get all(): Diagnostic[] {
    return [...this.#found.values()];
  }

  note(at: Partial<SourcePosition> | undefined, message: string): void {
    const note: Diagnostic = { ...at, severity: 'warning', message };
    if (!this.notes.some((each) => formatDiagnostic(each) === formatDiagnostic(note))) this.notes.push(note);
    this.#parent?.note(at, message);
  }

  warn(at: Partial<SourcePosition> | undefined, message: string): void {
    this.#add({ ...at, severity: 'warning', message }, false);
  }

  error(at: Partial<SourcePosition> | undefined, message: string): void {
    this.#add({ ...at, severity: 'error', message }, false);
  }

  stop(at: Partial<SourcePosition> | undefined, message: string): void {
    this.#add({ ...at, severity: 'error', message }, true);
  }

  /** Reads a file; one that is unreadable is noted as fatal, and the others still get their turn. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.#add(error.diagnostic, true);
      return undefined;
    }
  }

  #add(diagnostic: Diagnostic, fatal: boolean): void {
    const text = formatDiagnostic(diagnostic);
    if (fatal && !this.#found.has(text)) this.fatal.push(diagnostic);
    this.#found.set(text, diagnostic);
    if (this.#parent) this.#parent.#add(diagnostic, fatal);
  }
}
