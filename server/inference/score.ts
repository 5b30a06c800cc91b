// Measures inference against an answer that it did not write: the database's own foreign keys.
import type { Database } from '../database/database.ts';
import type { TableEvidence } from './evidence.ts';
import { sampleTable } from './sampling.ts';
import { Understanding, type Given } from './understanding.ts';

export interface Score {
  /** Each as `table.column -> table`. */
  found: string[];
  missed: string[];
  /** The column has a foreign key, to another table. */
  wrong: string[];
  /** The column has none, so the database cannot say whether this is right. */
  undeclared: string[];
}

/** Hides every foreign key but the first, samples afresh, and compares. Nothing is changed or stored. */
export async function scoreInference(database: Database, given: Given): Promise<Score> {
  const [kept] = given.tables.flatMap(({ foreignKeys }) => foreignKeys);
  const tables = given.tables.map((table) => ({
    ...table,
    foreignKeys: table.foreignKeys.filter((each) => each === kept),
  }));
  const blind = { ...given, tables, prisma: undefined, evidence: new Map<string, TableEvidence>() };
  const [unsampled, evidence] = [new Understanding(blind), new Map<string, TableEvidence>()];
  for (const table of tables) {
    const questions = unsampled.questionsFor(table);
    if (questions) evidence.set(table.id, await sampleTable(database, table, questions));
  }
  const understanding = new Understanding({ ...blind, evidence });
  const score: Score = { found: [], missed: [], wrong: [], undeclared: [] };
  for (const [index, table] of tables.entries()) {
    if (!evidence.has(table.id)) continue;
    const line = ({ columns, table: target }: { columns: string[]; table: string }) =>
      `${table.id}.${columns.join(',')} -> ${target}`;
    const answers = given.tables[index]?.foreignKeys.filter((each) => each !== kept) ?? [];
    const guesses = understanding.linksOf(table).held;
    for (const answer of answers)
      score[guesses.map(line).includes(line(answer)) ? 'found' : 'missed'].push(line(answer));
    for (const guess of guesses.filter((each) => !answers.map(line).includes(line(each))))
      score[answers.some(({ columns }) => columns.join() === guess.columns.join()) ? 'wrong' : 'undeclared'].push(
        line(guess),
      );
  }
  return score;
}
