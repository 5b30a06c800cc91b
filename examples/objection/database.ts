import connect, { type Knex } from 'knex';
import { knexSnakeCaseMappers } from 'objection';
import { Article, Author, Topic } from './models.ts';

async function createTables({ schema }: Knex): Promise<void> {
  await schema
    .createTable('authors', (table) => {
      table.increments();
      table.string('name').notNullable();
      table.string('email').notNullable().unique();
      table.string('passwordHash').notNullable();
      table.string('role').notNullable();
      table.timestamps(false, false, true);
    })
    .createTable('articles', (table) => {
      table.increments();
      table.string('title').notNullable();
      table.string('permalink').notNullable();
      table.integer('writtenBy').notNullable();
      table.text('body');
      table.date('publishedOn');
      table.timestamps(false, false, true);
    })
    .createTable('topics', (table) => {
      table.increments();
      table.string('name').notNullable();
    })
    .createTable('articleTopics', (table) => {
      table.integer('article').notNullable();
      table.integer('topic').notNullable();
    });
}

async function addRows(knex: Knex): Promise<void> {
  await Author.fromJson({ name: 'Ines Duarte', email: 'ines@example.org', password: 'not a real one' })
    .$query(knex)
    .insert();
  for (const name of ['Bread', 'Soup']) await Topic.fromJson({ name }).$query(knex).insert();
  await Article.fromJson({ title: 'A loaf a day', writtenBy: 1, publishedOn: '2026-03-01' }).$query(knex).insert();
  await Article.fromJson({ title: 'Stock from scraps', writtenBy: 1 }).$query(knex).insert();
}

/** The tables have no foreign keys, so that every relation in the panel is one that the classes gave. */
export async function openDatabase(filename: string): Promise<Knex> {
  const knex = connect({
    client: 'better-sqlite3',
    connection: { filename },
    useNullAsDefault: true,
    ...knexSnakeCaseMappers(),
  });
  if (!(await knex.schema.hasTable('authors'))) await createTables(knex).then(() => addRows(knex));
  return knex;
}
