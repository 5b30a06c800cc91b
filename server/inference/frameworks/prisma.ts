import { tableWith, type Conventions, type Framework } from './conventions.ts';

export const prismaConventions: Omit<Conventions, 'marker'> = {
  name: 'Prisma',
  unlisted: /^_prisma_migrations$/,
  textKeys: 'cuid',
  dateForm: 'milliseconds',
  stampsInUtc: true,
};

export const prisma: Framework = (tables) => {
  // `prisma db push` keeps no list of migrations, but its many-to-many tables are unmistakable.
  const marker = tableWith(tables, /^_prisma_migrations$/) ?? tableWith(tables, /^_\w+$/, 'A', 'B');
  const pivots = tables.flatMap(({ name }) => {
    const [, first, second] = /^_(\w+?)To([A-Z]\w*)$/.exec(name) ?? [];
    return first && second ? [[name, { links: { A: first, B: second } }]] : [];
  });
  return marker && { ...prismaConventions, marker: marker.name, tables: Object.fromEntries(pivots) };
};
