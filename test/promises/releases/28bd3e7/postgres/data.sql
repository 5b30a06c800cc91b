SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.library_authors (
    library_author_id integer NOT NULL,
    name character varying(60) NOT NULL,
    fee integer,
    enabled smallint DEFAULT 1,
    paper character varying(200),
    password character varying(200),
    portrait bytea
);
CREATE SEQUENCE public.library_authors_library_author_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.library_authors_library_author_id_seq OWNED BY public.library_authors.library_author_id;
CREATE TABLE public.library_books (
    library_book_id integer NOT NULL,
    library_author_id integer,
    title character varying(80) NOT NULL,
    slug character varying(80),
    price numeric(8,2),
    pages integer,
    params text,
    enabled smallint DEFAULT 1 NOT NULL,
    access integer DEFAULT 1 NOT NULL,
    language character varying(7) DEFAULT '*'::character varying NOT NULL,
    ordering integer DEFAULT 0 NOT NULL,
    created_on timestamp without time zone,
    created_by integer,
    modified_on timestamp without time zone,
    modified_by integer,
    locked_on timestamp without time zone,
    locked_by integer
);
CREATE TABLE public.library_books_labels (
    library_book_id integer NOT NULL,
    library_label_id integer NOT NULL,
    note character varying(40)
);
CREATE SEQUENCE public.library_books_library_book_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.library_books_library_book_id_seq OWNED BY public.library_books.library_book_id;
CREATE TABLE public.library_labels (
    library_label_id integer NOT NULL,
    title character varying(40) NOT NULL
);
CREATE SEQUENCE public.library_labels_library_label_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.library_labels_library_label_id_seq OWNED BY public.library_labels.library_label_id;
CREATE TABLE public.library_reviews (
    library_review_id integer NOT NULL,
    library_book_id integer NOT NULL,
    stars integer NOT NULL
);
CREATE SEQUENCE public.library_reviews_library_review_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.library_reviews_library_review_id_seq OWNED BY public.library_reviews.library_review_id;
CREATE TABLE public.notes_items (
    notes_item_id integer NOT NULL
);
ALTER TABLE ONLY public.library_authors ALTER COLUMN library_author_id SET DEFAULT nextval('public.library_authors_library_author_id_seq'::regclass);
ALTER TABLE ONLY public.library_books ALTER COLUMN library_book_id SET DEFAULT nextval('public.library_books_library_book_id_seq'::regclass);
ALTER TABLE ONLY public.library_labels ALTER COLUMN library_label_id SET DEFAULT nextval('public.library_labels_library_label_id_seq'::regclass);
ALTER TABLE ONLY public.library_reviews ALTER COLUMN library_review_id SET DEFAULT nextval('public.library_reviews_library_review_id_seq'::regclass);
INSERT INTO public.library_authors VALUES (2, 'Bo', 250, 1, NULL, NULL, NULL);
INSERT INTO public.library_authors VALUES (1, 'Ada', 100, 1, 'uploads/com_library/Authors/paper/Grüße.9cf8322902f47c5c.txt', 'hunter2', NULL);
INSERT INTO public.library_authors VALUES (3, 'Cy', 3, 1, NULL, NULL, NULL);
INSERT INTO public.library_authors VALUES (4, 'Dee', NULL, 1, NULL, NULL, NULL);
INSERT INTO public.library_books VALUES (4, 2, 'Dunes', 'dunes', NULL, NULL, NULL, 1, 1, '*', 4, '2026-12-01 09:00:00', 1, NULL, NULL, NULL, NULL);
INSERT INTO public.library_books VALUES (2, 1, 'Birds \ "of" ''Ōsaka'' 🐦', 'birds', 0.10, 200, 'two
lines', 0, 1, '*', 2, NULL, NULL, '2026-12-01 09:00:00', 1, NULL, NULL);
INSERT INTO public.library_books_labels VALUES (2, 2, NULL);
INSERT INTO public.library_labels VALUES (1, 'maps');
INSERT INTO public.library_labels VALUES (2, 'nature');
INSERT INTO public.library_labels VALUES (3, 'travel');
SELECT pg_catalog.setval('public.library_authors_library_author_id_seq', 4, true);
SELECT pg_catalog.setval('public.library_books_library_book_id_seq', 4, true);
SELECT pg_catalog.setval('public.library_labels_library_label_id_seq', 3, true);
SELECT pg_catalog.setval('public.library_reviews_library_review_id_seq', 3, true);
ALTER TABLE ONLY public.library_authors
    ADD CONSTRAINT library_authors_pkey PRIMARY KEY (library_author_id);
ALTER TABLE ONLY public.library_books_labels
    ADD CONSTRAINT library_books_labels_pkey PRIMARY KEY (library_book_id, library_label_id);
ALTER TABLE ONLY public.library_books
    ADD CONSTRAINT library_books_pkey PRIMARY KEY (library_book_id);
ALTER TABLE ONLY public.library_labels
    ADD CONSTRAINT library_labels_pkey PRIMARY KEY (library_label_id);
ALTER TABLE ONLY public.library_reviews
    ADD CONSTRAINT library_reviews_pkey PRIMARY KEY (library_review_id);
ALTER TABLE ONLY public.notes_items
    ADD CONSTRAINT notes_items_pkey PRIMARY KEY (notes_item_id);
ALTER TABLE ONLY public.library_books_labels
    ADD CONSTRAINT library_books_labels_library_book_id_fkey FOREIGN KEY (library_book_id) REFERENCES public.library_books(library_book_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.library_books_labels
    ADD CONSTRAINT library_books_labels_library_label_id_fkey FOREIGN KEY (library_label_id) REFERENCES public.library_labels(library_label_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.library_books
    ADD CONSTRAINT library_books_library_author_id_fkey FOREIGN KEY (library_author_id) REFERENCES public.library_authors(library_author_id);
ALTER TABLE ONLY public.library_reviews
    ADD CONSTRAINT library_reviews_library_book_id_fkey FOREIGN KEY (library_book_id) REFERENCES public.library_books(library_book_id) ON DELETE CASCADE;
