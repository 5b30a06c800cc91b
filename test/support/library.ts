/** A small component in FOF's conventions, which most tests of models and rules build on. */
export const librarySql = `
  CREATE TABLE library_authors (library_author_id SERIAL KEY, name VARCHAR(60) NOT NULL, fee INT, enabled SMALLINT DEFAULT 1);
  CREATE TABLE library_books (
    library_book_id SERIAL KEY,
    library_author_id INT,
    title VARCHAR(80) NOT NULL,
    slug VARCHAR(80),
    price DECIMAL(8,2),
    pages INT,
    params TEXT,
    enabled SMALLINT NOT NULL DEFAULT 1,
    access INT NOT NULL DEFAULT 1,
    language VARCHAR(7) NOT NULL DEFAULT '*',
    ordering INT NOT NULL DEFAULT 0,
    created_on DATETIME, created_by INT, modified_on DATETIME, modified_by INT, locked_on DATETIME, locked_by INT,
    FOREIGN KEY (library_author_id) REFERENCES library_authors (library_author_id));
  CREATE TABLE library_labels (library_label_id SERIAL KEY, title VARCHAR(40) NOT NULL);
  CREATE TABLE library_books_labels (
    library_book_id INT NOT NULL, library_label_id INT NOT NULL, note VARCHAR(40),
    PRIMARY KEY (library_book_id, library_label_id),
    FOREIGN KEY (library_book_id) REFERENCES library_books (library_book_id) ON DELETE CASCADE,
    FOREIGN KEY (library_label_id) REFERENCES library_labels (library_label_id) ON DELETE CASCADE);
  CREATE TABLE library_reviews (
    library_review_id SERIAL KEY, library_book_id INT NOT NULL, stars INT NOT NULL,
    FOREIGN KEY (library_book_id) REFERENCES library_books (library_book_id) ON DELETE CASCADE);

  INSERT INTO library_authors (name, fee) VALUES ('Ada', 100), ('Bo', 250);
  INSERT INTO library_books (library_author_id, title, slug, price, pages, ordering) VALUES
    (1, 'Atlas', 'atlas', 10.00, 100, 1), (1, 'Birds', 'birds', 12.34, 200, 2), (2, 'Coasts', 'coasts', 20.00, 300, 3);
  INSERT INTO library_labels (title) VALUES ('maps'), ('nature'), ('travel');
  INSERT INTO library_books_labels VALUES (1, 1, 'first'), (1, 3, NULL), (2, 2, NULL);
  INSERT INTO library_reviews (library_book_id, stars) VALUES (1, 5), (1, 2), (3, 4);`;

export const backend = 'components/com_library/backend';

/** The library, with this inside `<common>`, these files in its back end, and these rows besides. */
export function library({ xml = '', files = {}, sql = '', factory = 'Magic', ...rest } = {}) {
  const container = `<container><option name="factoryClass">${factory}</option></container>`;
  const own = { 'fof.xml': `<fof><common>${container}${xml}</common></fof>`, ...files };
  const placed = Object.entries(own).map(([name, content]) => [
    name.startsWith('/') ? name.slice(1) : `${backend}/${name}`,
    content,
  ]);
  return { ...rest, sql: librarySql + sql, files: Object.fromEntries(placed) };
}

/** The source of a class that extends one of ours. */
export const classFile = (base, body = '') => `
  import { ${base}, ValidationError } from 'backdesk';
  export default class extends ${base} { ${body} }`;

export const books = (client) => client.view('com_library/books');

/** Every row of every table, to compare before and after. */
export async function allRows(site, tables = ['authors', 'books', 'labels', 'books_labels', 'reviews']) {
  const rows = {};
  for (const table of tables) rows[table] = await site.sql(`SELECT * FROM library_${table} ORDER BY 1, 2`);
  return rows;
}
