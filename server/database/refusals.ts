import { isRecord } from '../../shared/values.ts';
import { BackdeskError, BadRequestError, ConflictError, ForbiddenError, ValidationError } from '../common/errors.ts';
import type { Dialect, DriverError, Refusal } from './dialect.ts';
import { operations } from './dialects/operations.ts';
import type { Table, WriteAction } from './schema.ts';

/** The write that the database turned down. */
export interface Attempt {
  table: Table;
  action: WriteAction;
}

/** A trigger or a policy let the statement pass, and kept the row as it was. */
export const ignoredWrite = (): ConflictError =>
  new ConflictError('The database did not allow this change.', 'ignored');

const networkCodes = /^E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|NOTFOUND|AI_AGAIN)$/;

function isDriverError(error: unknown): error is DriverError {
  return error instanceof Error;
}

function driverErrorIn(error: unknown): DriverError | undefined {
  const native = isRecord(error) && error.nativeError ? error.nativeError : error;
  return isDriverError(native) && !(native instanceof BackdeskError) ? native : undefined;
}

/** The database lacks a table or a column that it had when we read its schema. */
export function isUnknownName(dialect: Dialect, error: unknown): boolean {
  const native = driverErrorIn(error);
  return native !== undefined && operations[dialect.name].isUnknownName(native);
}

export function refusalOf(dialect: Dialect, error: unknown): Refusal | undefined {
  const native = driverErrorIn(error);
  if (!native) return undefined;
  const isAway = networkCodes.test(native.code ?? '') || native.message.startsWith('Knex: Timeout acquiring');
  return isAway ? { reason: 'away' } : dialect.explain(native);
}

/** Turns a driver's error into one that a user can act on, with no SQL in it. Others pass through. */
export function translateError(dialect: Dialect, error: unknown, attempt?: Attempt): unknown {
  const refusal = refusalOf(dialect, error);
  if (!refusal) return error;
  const atFields = (message: string, otherwise: string) => {
    const columns = attempt ? columnsBehind(refusal, attempt.table) : [];
    const fields = Object.fromEntries(columns.map((column) => [column, message]));
    return new ValidationError(columns.length > 0 ? fields : otherwise);
  };
  const rule = refusal.constraint ? `its rule "${refusal.constraint}"` : 'one of its rules';
  const translations: Record<Refusal['reason'], () => BackdeskError> = {
    duplicate: () => atFields('Another record already has this value.', 'Another record already has these values.'),
    foreignKey: () =>
      attempt?.action === 'insert'
        ? atFields('There is no such record.', 'This refers to a record that does not exist.')
        : new ConflictError('Other records use this one. Change or delete those first.', 'in_use'),
    missingValue: () => atFields('This field is required.', 'A required value is missing.'),
    check: () => new ValidationError(`The database refused these values by ${rule}.`),
    badValue: () =>
      attempt
        ? atFields('The database cannot store this value.', 'The database cannot store one of these values.')
        : new BadRequestError('A value in the request or in its result is outside what the database can handle.'),
    tooComplex: () => new BadRequestError('The request has more values or joins than the database accepts.', 'limit'),
    trigger: () => new ValidationError(refusal.text ?? 'The database refused this change.'),
    notAllowed: () => new ForbiddenError('The database does not allow this here.'),
    notReady: () => new ConflictError('The database cannot do this now: a view may be read-only or not yet refreshed.'),
    needsApplication: () =>
      new ConflictError(`The database needs ${refusal.text} for this, which only its own application provides.`),
    contention: () => new ConflictError('Another change was being made at the same time. Try again.', 'busy'),
    timeout: () => new BadRequestError('The query ran past its time limit (querySeconds). Narrow it.', 'limit'),
    away: () => new BackdeskError(503, 'database_away', 'The database is not answering. Try again shortly.'),
  };
  return Object.assign(translations[refusal.reason](), { cause: error });
}

function columnsBehind({ columns, constraint }: Refusal, table: Table): string[] {
  const key = [...table.uniqueKeys, ...table.foreignKeys].find(({ name }) => name !== undefined && name === constraint);
  return (key?.columns ?? columns ?? []).filter((name) => table.columns.some((column) => column.name === name));
}
