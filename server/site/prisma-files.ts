import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../common/errors.ts';
import { readTextFile } from '../config/text-file.ts';
import { parsePrismaSchema, type PrismaSchema } from '../inference/prisma-schema.ts';

/** A schema is one file, or a folder of them. */
export function readPrismaSchema(place: string, mostBytes: number): Promise<PrismaSchema> {
  const stats = statSync(place, { throwIfNoEntry: false });
  if (!stats) throw new SetupError(`There is no Prisma schema at ${path.resolve(place)}.`);
  const inFolder = () =>
    readdirSync(place, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.prisma'));
  const files = stats.isDirectory()
    ? inFolder()
        .toSorted()
        .map((name) => path.join(place, name))
    : [place];
  return parsePrismaSchema(
    path.basename(place),
    files.map((file) => [file, readTextFile(file, mostBytes)]),
  );
}
