import { textOf, type Json } from '../../shared/values.ts';
import type { Dialect } from '../database/dialect.ts';
import type { Column, Expression } from '../database/schema.ts';
import { anyOf, sql, type Sql, type Stored } from '../database/sql.ts';
import type { Source } from './gate.ts';
import { formatId } from './keys.ts';

/** What a path means, once it has passed the gate. */
export type Field =
  | { shape: 'column'; expression: Expression; nullable: boolean; column?: Column; source?: Source }
  | { shape: 'text'; pieces: (string | Field)[]; fallback?: Field }
  | { shape: 'id'; key: Expression[] }
  /** `holders` are the columns to compare ids with: the owner's own where that saves a join. */
  | { shape: 'reference'; key: Expression[]; holders: Expression[]; label: Field; source: Source };

export interface SortKey {
  expression: Expression;
  nullable: boolean;
}

/** Finds an expression's value in the row at hand. */
export type RowValues = (expression: Expression) => Stored;

const fieldsAmong = (pieces: (string | Field)[]) => pieces.filter((piece) => typeof piece !== 'string');

/** What must be selected to know the field's value. */
export function expressionsOf(field: Field): Expression[] {
  if (field.shape === 'column') return [field.expression];
  if (field.shape === 'id') return field.key;
  if (field.shape === 'reference') return [...field.key, ...expressionsOf(field.label)];
  return [...fieldsAmong(field.pieces), ...(field.fallback ? [field.fallback] : [])].flatMap(expressionsOf);
}

function idOf(dialect: Dialect, key: Expression[], values: RowValues): string | null {
  return formatId(
    dialect,
    key.map(({ type }) => type),
    key.map(values),
  );
}

export function valueOf(dialect: Dialect, field: Field, values: RowValues): Json {
  if (field.shape === 'column') return dialect.decode(field.expression.type, values(field.expression));
  if (field.shape === 'id') return idOf(dialect, field.key, values);
  if (field.shape === 'reference') {
    const isMissing = expressionsOf(field).every((expression) => values(expression) === null);
    return isMissing ? null : { $id: idOf(dialect, field.key, values), $label: valueOf(dialect, field.label, values) };
  }
  const textOfPiece = (piece: string | Field): string => {
    if (typeof piece === 'string') return piece;
    return textOf(valueOf(dialect, piece.shape === 'reference' ? piece.label : piece, values));
  };
  if (!field.fallback) return field.pieces.map(textOfPiece).join('');
  if (expressionsOf(field).every((expression) => values(expression) === null)) return null;
  const saysSomething = fieldsAmong(field.pieces).some((piece) => textOfPiece(piece).trim() !== '');
  return saysSomething ? field.pieces.map(textOfPiece).join('').trim() : textOfPiece(field.fallback);
}

/** Joined text sorts piece by piece, so that numbers sort as numbers and indexes still work. */
export function sortKeysOf(dialect: Dialect, field: Field): SortKey[] {
  const keyOf = (expression: Expression, nullable = true) => ({ expression: dialect.sortable(expression), nullable });
  if (field.shape === 'column') return [keyOf(field.expression, field.nullable)];
  if (field.shape === 'id') return field.key.map((expression) => keyOf(expression));
  if (field.shape === 'text') return fieldsAmong(field.pieces).flatMap((piece) => sortKeysOf(dialect, piece));
  return [...sortKeysOf(dialect, field.label), ...field.key.map((expression) => keyOf(expression))];
}

/** The field as text that can be searched. */
export function textSql(dialect: Dialect, field: Field): Sql {
  if (field.shape === 'column') return dialect.asText(field.expression);
  if (field.shape === 'reference') return textSql(dialect, field.label);
  const pieces = field.shape === 'id' ? field.key.map(dialect.asText) : field.pieces;
  const texts = pieces.map((piece) => {
    if (typeof piece === 'string') return dialect.parameter(dialect.types.text, piece);
    return 'shape' in piece ? textSql(dialect, piece) : piece;
  });
  const [only] = texts;
  if (texts.length <= 1) return only ?? dialect.parameter(dialect.types.text, '');
  return dialect.concat(texts.map((text) => sql`coalesce(${text}, '')`));
}

/** What a user's value is compared with: one expression, or the several of a key. */
export function operandsOf(dialect: Dialect, field: Field): Expression[] {
  if (field.shape === 'column') return [field.expression];
  if (field.shape === 'id') return field.key;
  if (field.shape === 'reference') return field.holders;
  return [{ sql: textSql(dialect, field), type: dialect.types.text }];
}

export function isNull(dialect: Dialect, expression: Expression): Sql {
  const standIn = dialect.standsForNull(expression);
  // A composite value whose members are all NULL would pass for NULL itself.
  const value = expression.type.kind === 'unknown' ? dialect.asText(expression) : expression.sql;
  return anyOf([sql`${value} is null`, ...(standIn ? [standIn] : [])]);
}

export function hasNoValue(dialect: Dialect, field: Field): Sql {
  return anyOf(operandsOf(dialect, field).map((expression) => isNull(dialect, expression)));
}
