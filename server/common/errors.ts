import type { ErrorReply } from '../../shared/replies.ts';

/** A failure whose message is written for the person who caused it, and is safe to show them. */
export class BackdeskError extends Error {
  readonly status: number;
  readonly code: string;
  readonly fields?: Record<string, string>;

  constructor(status: number, code: string, message: string, fields?: Record<string, string>) {
    super(message);
    this.name = new.target.name;
    this.status = status;
    this.code = code;
    this.fields = fields;
  }

  toJSON(): ErrorReply {
    return { error: { code: this.code, message: this.message, fields: this.fields } };
  }
}

export class BadRequestError extends BackdeskError {
  constructor(message: string, code = 'bad_request') {
    super(400, code, message);
  }
}

export class ForbiddenError extends BackdeskError {
  constructor(message: string, code = 'forbidden') {
    super(403, code, message);
  }
}

export class NotFoundError extends BackdeskError {
  constructor(message: string) {
    super(404, 'not_found', message);
  }
}

export class ConflictError extends BackdeskError {
  constructor(message: string, code = 'conflict') {
    super(409, code, message);
  }
}

const MOST_FAULTS = 200;

/** Refuses a write. `fields` puts a message at each field of the form. */
export class ValidationError extends BackdeskError {
  constructor(problem: string | Record<string, string>) {
    const all = Object.entries(typeof problem === 'string' ? {} : problem);
    const told = all.slice(0, MOST_FAULTS);
    const summary = told.map(([name, message]) => `${name}: ${message}`);
    if (all.length > told.length) summary.push(`${all.length - told.length} more fields are wrong.`);
    super(422, 'validation', typeof problem === 'string' ? problem : summary.join(' '), Object.fromEntries(told));
  }
}

/** The site cannot start as it is set up: a wrong path, a busy port, a broken file. */
export class SetupError extends BackdeskError {
  constructor(message: string) {
    super(500, 'setup', message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
