-- SQLite
PRAGMA foreign_keys = OFF;
CREATE TABLE library_authors (library_author_id INTEGER PRIMARY KEY, name VARCHAR(60) NOT NULL, fee INT, enabled SMALLINT DEFAULT 1, paper VARCHAR(200), password VARCHAR(200), portrait BLOB);
CREATE TABLE library_books (
    library_book_id INTEGER PRIMARY KEY,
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
CREATE TABLE library_labels (library_label_id INTEGER PRIMARY KEY, title VARCHAR(40) NOT NULL);
CREATE TABLE library_books_labels (
    library_book_id INT NOT NULL, library_label_id INT NOT NULL, note VARCHAR(40),
    PRIMARY KEY (library_book_id, library_label_id),
    FOREIGN KEY (library_book_id) REFERENCES library_books (library_book_id) ON DELETE CASCADE,
    FOREIGN KEY (library_label_id) REFERENCES library_labels (library_label_id) ON DELETE CASCADE);
CREATE TABLE library_reviews (
    library_review_id INTEGER PRIMARY KEY, library_book_id INT NOT NULL, stars INT NOT NULL,
    FOREIGN KEY (library_book_id) REFERENCES library_books (library_book_id) ON DELETE CASCADE);
CREATE TABLE notes_items (notes_item_id INT PRIMARY KEY);
INSERT INTO library_authors VALUES (1,'Ada',100,1,'uploads/com_library/Authors/paper/Grüße.303ede9470cafb6d.txt','hunter2',NULL);
INSERT INTO library_authors VALUES (2,'Bo',250,1,NULL,NULL,NULL);
INSERT INTO library_authors VALUES (3,'Cy',3,1,NULL,NULL,NULL);
INSERT INTO library_authors VALUES (4,'Dee',NULL,1,NULL,NULL,NULL);
INSERT INTO library_books VALUES (2,1,'Birds \ "of" ''Ōsaka'' 🐦','birds',0.1,200,'two
lines',0,1,'*',2,NULL,NULL,'2026-12-01 09:00:00',1,NULL,NULL);
INSERT INTO library_books VALUES (4,2,'Dunes','dunes',NULL,NULL,NULL,1,1,'*',4,'2026-12-01 09:00:00',1,NULL,NULL,NULL,NULL);
INSERT INTO library_labels VALUES (1,'maps');
INSERT INTO library_labels VALUES (2,'nature');
INSERT INTO library_labels VALUES (3,'travel');
INSERT INTO library_books_labels VALUES (2,2,NULL);
