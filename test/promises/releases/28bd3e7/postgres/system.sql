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
CREATE TABLE public.backdesk_attachments (
    record character varying(43) NOT NULL,
    source character varying(43) NOT NULL,
    kind character varying(16) NOT NULL,
    variant character varying(40) NOT NULL,
    content text NOT NULL,
    at character varying(24) NOT NULL
);
CREATE TABLE public.backdesk_change_rows (
    id bigint NOT NULL,
    change_id character varying(36) NOT NULL,
    record character varying(43),
    entry text NOT NULL
);
CREATE SEQUENCE public.backdesk_change_rows_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.backdesk_change_rows_id_seq OWNED BY public.backdesk_change_rows.id;
CREATE TABLE public.backdesk_changes (
    id character varying(36) NOT NULL,
    at character varying(24) NOT NULL,
    user_id integer,
    username character varying(150),
    component character varying(255) NOT NULL,
    view text NOT NULL,
    task character varying(255) NOT NULL,
    records integer NOT NULL,
    status character varying(12) NOT NULL,
    caveat text,
    undone_by character varying(36),
    kept smallint DEFAULT '0'::smallint NOT NULL
);
CREATE TABLE public.backdesk_counters (
    name character varying(40) NOT NULL,
    value integer NOT NULL
);
CREATE TABLE public.backdesk_groups (
    id integer NOT NULL,
    parent_id integer,
    name character varying(150) NOT NULL
);
CREATE TABLE public.backdesk_level_groups (
    level_id integer NOT NULL,
    group_id integer NOT NULL
);
CREATE TABLE public.backdesk_levels (
    id integer NOT NULL,
    name character varying(150) NOT NULL
);
CREATE TABLE public.backdesk_log (
    id integer NOT NULL,
    at character varying(24) NOT NULL,
    event character varying(40) NOT NULL,
    actor character varying(150),
    address character varying(64),
    detail text NOT NULL
);
CREATE SEQUENCE public.backdesk_log_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.backdesk_log_id_seq OWNED BY public.backdesk_log.id;
CREATE TABLE public.backdesk_memberships (
    user_id integer NOT NULL,
    group_id integer NOT NULL
);
CREATE TABLE public.backdesk_migrations (
    id integer NOT NULL,
    name character varying(255)
);
CREATE SEQUENCE public.backdesk_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.backdesk_migrations_id_seq OWNED BY public.backdesk_migrations.id;
CREATE TABLE public.backdesk_one_time (
    id character varying(43) NOT NULL,
    payload text NOT NULL,
    expires_at character varying(24) NOT NULL
);
CREATE TABLE public.backdesk_options (
    component character varying(190) NOT NULL,
    name character varying(190) NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.backdesk_pins (
    user_id integer NOT NULL,
    saved_view_id character varying(43) NOT NULL,
    pinned smallint NOT NULL
);
CREATE TABLE public.backdesk_recovery_codes (
    hash character varying(43) NOT NULL,
    user_id integer NOT NULL
);
CREATE TABLE public.backdesk_rules (
    asset character varying(43) NOT NULL,
    component character varying(255),
    view text,
    record text,
    action character varying(120) NOT NULL,
    group_id integer NOT NULL,
    allow smallint NOT NULL
);
CREATE TABLE public.backdesk_saved_views (
    id character varying(43) NOT NULL,
    user_id integer NOT NULL,
    component character varying(255) NOT NULL,
    view text NOT NULL,
    name character varying(200) NOT NULL,
    state text NOT NULL,
    shared smallint NOT NULL
);
CREATE TABLE public.backdesk_sessions (
    id character varying(43) NOT NULL,
    user_id integer NOT NULL,
    csrf_token character varying(43) NOT NULL,
    preview_user_id integer,
    created_at character varying(24) NOT NULL,
    seen_at character varying(24) NOT NULL
);
CREATE TABLE public.backdesk_states (
    id character varying(43) NOT NULL,
    user_id integer NOT NULL,
    hash text NOT NULL,
    state text NOT NULL
);
CREATE TABLE public.backdesk_throttle (
    key character varying(190) NOT NULL,
    points integer DEFAULT 0 NOT NULL,
    expire bigint
);
CREATE TABLE public.backdesk_tokens (
    id character varying(16) NOT NULL,
    hash character varying(43) NOT NULL,
    user_id integer NOT NULL,
    name character varying(150) NOT NULL,
    created_at character varying(24) NOT NULL,
    expires_at character varying(24),
    used_at character varying(24)
);
CREATE TABLE public.backdesk_users (
    id integer NOT NULL,
    username character varying(150) NOT NULL,
    username_key character varying(190) NOT NULL,
    name character varying(400) NOT NULL,
    email character varying(320) NOT NULL,
    password_hash character varying(255),
    blocked smallint DEFAULT '0'::smallint NOT NULL,
    timezone character varying(64),
    language character varying(16),
    totp_secret character varying(255),
    totp_step integer DEFAULT 0 NOT NULL,
    oidc_subject character varying(43),
    created_at character varying(24) NOT NULL
);
ALTER TABLE ONLY public.backdesk_change_rows ALTER COLUMN id SET DEFAULT nextval('public.backdesk_change_rows_id_seq'::regclass);
ALTER TABLE ONLY public.backdesk_log ALTER COLUMN id SET DEFAULT nextval('public.backdesk_log_id_seq'::regclass);
ALTER TABLE ONLY public.backdesk_migrations ALTER COLUMN id SET DEFAULT nextval('public.backdesk_migrations_id_seq'::regclass);
INSERT INTO public.backdesk_attachments VALUES ('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', 'moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4', 'tags', '', '{"tags":["rare"]}', '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_attachments VALUES ('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', 'moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4', 'translation', 'fr', '{"title":"Oiseaux"}', '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_attachments VALUES ('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', 'moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4', 'draft', '3', '{"pages":"7"}', '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_change_rows VALUES (1, 'e7f19163-3db3-4363-bf63-40b092591207', 'fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"2"},"before":{"title":"Birds","price":"12.34","modified_on":null,"modified_by":null},"after":{"title":"Birds \\ \"of\" ''Ōsaka'' 🐦","price":"0.10","modified_on":"2026-12-01 09:00:00","modified_by":"3"},"digests":["cTKV1UtyNM7R96IeubCnEh0G8g-AFS6hZy3XjewVNEo","kQWTLPPJ8LxYYlo3dRn0Qe-fG8hli6f3cIO1OHdz8vc"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (2, '5a19b0fb-323a-43dd-8c47-322f28df3637', 'fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"2"},"before":{"params":null,"modified_by":"3"},"after":{"params":"two\nlines","modified_by":"1"},"digests":["kQWTLPPJ8LxYYlo3dRn0Qe-fG8hli6f3cIO1OHdz8vc","ZtYU2EsLKpgJ4lSuUOzu6xSZq8ZlavaB8qSaneMCfX0"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (3, 'a031e8e8-5a89-4f69-839c-989ed5faa974', 'eKVY0c-U7tGOWt24WfElVrHO8Xtx5on-yf6i0DX6swY', '{"table":"library_authors","component":"com_library","model":"Authors","cause":"direct","key":{"library_author_id":"1"},"before":{"paper":null,"password":null},"after":{"paper":"uploads/com_library/Authors/paper/Grüße.9cf8322902f47c5c.txt","password":"hunter2"},"digests":["pbzcsQf22ybwiHGe_XKaBj0Z10uWYxJTJBA9NngsFa4","aNCiw2VQLq_y8V0QLqTbivGyh36_FjRJB5m1CNO12cU"]}');
INSERT INTO public.backdesk_change_rows VALUES (4, '95a41fd6-eaf5-4a94-9824-c41bbbbea88a', 'oHKdnjI2RMpMFYko8I3yygsl08GEeWmRzd2kj9H96yw', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"4"},"before":null,"after":{"library_book_id":"4","library_author_id":"2","title":"Dunes","slug":"dunes","price":null,"pages":null,"params":null,"enabled":"1","access":"1","language":"*","ordering":"4","created_on":"2026-12-01 09:00:00","created_by":"1","modified_on":null,"modified_by":null,"locked_on":null,"locked_by":null},"digests":[null,"tJbTzDslB8BDvwh3Cyd5zJkuedOi8-N-yUzRQQhlVxU"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (5, 'b5a7f6d8-9cc9-4fbe-a487-fa6c649998c2', '5UQPlsxgUp2doz27r3KGM7kjt_ry4nRd4S3-oQJr9u8', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"1"},"before":{"enabled":"1","modified_on":null,"modified_by":null},"after":{"enabled":"0","modified_on":"2026-12-01 09:00:00","modified_by":"1"},"digests":["s4-fEoQtMzci1GvD3xIc6tG26C9o2uOHNEx3jzwRJHk","uCRREGPnoLynKI9YMHFKcht99_VvRw7X-BMJPeBjD-0"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (6, 'b5a7f6d8-9cc9-4fbe-a487-fa6c649998c2', 'fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"2"},"before":{"enabled":"1"},"after":{"enabled":"0"},"digests":["ZtYU2EsLKpgJ4lSuUOzu6xSZq8ZlavaB8qSaneMCfX0","Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (7, '7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', 'o43qgnGyGJIbX9l7UPBPuFJu7UcqmIyn_AZAW4u8Cvk', '{"table":"library_books_labels","component":"com_library","model":"Books","cause":"cascade","key":{"library_book_id":"1","library_label_id":"1"},"before":{"library_book_id":"1","library_label_id":"1","note":"first"},"after":null,"digests":["AU_azA4Nvx0CXEbpT9Zc_EfBq2KdXKar5dfJ2eAGoFc",null]}');
INSERT INTO public.backdesk_change_rows VALUES (8, '7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', 'ji2zVZtggAHYstbYQ7tqdgMGu4RC_YITzXXTZmr3-hQ', '{"table":"library_books_labels","component":"com_library","model":"Books","cause":"cascade","key":{"library_book_id":"1","library_label_id":"3"},"before":{"library_book_id":"1","library_label_id":"3","note":null},"after":null,"digests":["mnAMA1iFBRu7tm94pcbE81kclZ6ZpuWnaXa4DUuIhGY",null]}');
INSERT INTO public.backdesk_change_rows VALUES (9, '7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', 'NxZSIxpz13YKTCGhRVTLcXI2O5ALXmDZ5J7RrdJnqsA', '{"table":"library_reviews","component":"com_library","model":"Books","cause":"cascade","key":{"library_review_id":"1"},"before":{"library_review_id":"1","library_book_id":"1","stars":"5"},"after":null,"digests":["VsBaF5c6PSw2fNmrAKvFeu7FUNi-LsBGXqbpB5gyFZA",null]}');
INSERT INTO public.backdesk_change_rows VALUES (10, '7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', 'jYcA_3kgIY_zKU05cO7icuAxl520P0dwKFIvtoccMsA', '{"table":"library_reviews","component":"com_library","model":"Books","cause":"cascade","key":{"library_review_id":"2"},"before":{"library_review_id":"2","library_book_id":"1","stars":"2"},"after":null,"digests":["NxRa7to_IQRaoZZ6afNkZhpWlVg6B12eSb_eSCy5BdY",null]}');
INSERT INTO public.backdesk_change_rows VALUES (11, '7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', '5UQPlsxgUp2doz27r3KGM7kjt_ry4nRd4S3-oQJr9u8', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"1"},"before":{"library_book_id":"1","library_author_id":"1","title":"Atlas","slug":"atlas","price":"10.00","pages":"100","params":null,"enabled":"0","access":"1","language":"*","ordering":"1","created_on":null,"created_by":null,"modified_on":"2026-12-01 09:00:00","modified_by":"1","locked_on":null,"locked_by":null},"after":null,"digests":["uCRREGPnoLynKI9YMHFKcht99_VvRw7X-BMJPeBjD-0",null],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (12, 'e61c4e74-3a31-4499-b96a-ba0e172e8ad5', 'tnJ7H-okFk7VxEiUfQKnPC8D_VSTixeGkCgWLophqA8', '{"table":"library_reviews","component":"com_library","model":"Books","cause":"cascade","key":{"library_review_id":"3"},"before":{"library_review_id":"3","library_book_id":"3","stars":"4"},"after":null,"digests":["F2-8Kx51ZEQ5U2uNiDMRVnYdpKEm38iDgVBz0zo7-Sk",null]}');
INSERT INTO public.backdesk_change_rows VALUES (13, 'e61c4e74-3a31-4499-b96a-ba0e172e8ad5', 'sGjUD8Uj1UxXI8RWgkSmU7wn9MwWBp29OnfqJVvTlUQ', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"3"},"before":{"library_book_id":"3","library_author_id":"2","title":"Coasts","slug":"coasts","price":"20.00","pages":"300","params":null,"enabled":"1","access":"1","language":"*","ordering":"3","created_on":null,"created_by":null,"modified_on":null,"modified_by":null,"locked_on":null,"locked_by":null},"after":null,"digests":["mR_vqNPSa4pkIHQbOv1Urzp2BxwZ4JOaf_Wg1thULCI",null],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (14, '8009c7d7-5ac4-4c80-a1ee-2ee4130ad1bd', '4fPYP1fHLJznSr7vQczknsAKJYUyXALKQUwPTJmF5lI', '{"table":"library_authors","component":"com_library","model":"Authors","cause":"direct","key":{"library_author_id":"3"},"before":null,"after":{"library_author_id":"3","name":"Cy","fee":"3","enabled":"1","paper":null,"password":null,"portrait":null},"digests":[null,"u5LfWwj1MU4lYQB2wdS0S7DbcCKaTljFGbJWTNwPjrA"]}');
INSERT INTO public.backdesk_change_rows VALUES (15, '8009c7d7-5ac4-4c80-a1ee-2ee4130ad1bd', 'yZcfZGEN3EeNVZ0Awu3wkKTuFbm4diaq2dH35KR2beE', '{"table":"library_authors","component":"com_library","model":"Authors","cause":"direct","key":{"library_author_id":"4"},"before":null,"after":{"library_author_id":"4","name":"Dee","fee":null,"enabled":"1","paper":null,"password":null,"portrait":null},"digests":[null,"0zkmSuL2wMEHwYJzTl_qQtbOjIm-UhWIga7gOKXIRl4"]}');
INSERT INTO public.backdesk_change_rows VALUES (16, '3cbcadd0-d371-49f9-ac48-71be24380d6b', 'fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"2"},"before":{"pages":"200"},"after":{"pages":"1"},"digests":["Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8","YuqMHQAtnj99FsT9KgLjh4_f7hi-ZojaQUnaKh5US3o"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_change_rows VALUES (17, '4fdc57f3-5ef5-4262-abf2-7762f9a43fbe', 'fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno', '{"table":"library_books","component":"com_library","model":"Books","cause":"direct","key":{"library_book_id":"2"},"before":{"pages":"1"},"after":{"pages":"200"},"digests":["YuqMHQAtnj99FsT9KgLjh4_f7hi-ZojaQUnaKh5US3o","Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8"],"ignored":["locked_on","locked_by"]}');
INSERT INTO public.backdesk_changes VALUES ('e7f19163-3db3-4363-bf63-40b092591207', '2026-12-01T09:00:00.000Z', 3, 'zoë', 'com_library', 'Books', 'edit', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('5a19b0fb-323a-43dd-8c47-322f28df3637', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'edit', 1, 'done', 'Tags are not part of history, and stay as they are.', NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('a031e8e8-5a89-4f69-839c-989ed5faa974', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Authors', 'edit', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('95a41fd6-eaf5-4a94-9824-c41bbbbea88a', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'add', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('b5a7f6d8-9cc9-4fbe-a487-fa6c649998c2', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'unpublish', 2, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('7d4d0c95-faf9-477c-b1a9-d04ec37f7c54', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'remove', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('e61c4e74-3a31-4499-b96a-ba0e172e8ad5', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'remove', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('8009c7d7-5ac4-4c80-a1ee-2ee4130ad1bd', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Authors', 'import', 2, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('4fdc57f3-5ef5-4262-abf2-7762f9a43fbe', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'undo', 1, 'done', NULL, NULL, 0);
INSERT INTO public.backdesk_changes VALUES ('3cbcadd0-d371-49f9-ac48-71be24380d6b', '2026-12-01T09:00:00.000Z', 1, 'admin', 'com_library', 'Books', 'edit', 1, 'done', NULL, '4fdc57f3-5ef5-4262-abf2-7762f9a43fbe', 0);
INSERT INTO public.backdesk_counters VALUES ('groups', 1005);
INSERT INTO public.backdesk_counters VALUES ('levels', 4);
INSERT INTO public.backdesk_counters VALUES ('users', 3);
INSERT INTO public.backdesk_counters VALUES ('revision', 8);
INSERT INTO public.backdesk_groups VALUES (1001, NULL, 'Viewer');
INSERT INTO public.backdesk_groups VALUES (1002, 1001, 'Editor');
INSERT INTO public.backdesk_groups VALUES (1003, 1002, 'Manager');
INSERT INTO public.backdesk_groups VALUES (1004, NULL, 'Super Users');
INSERT INTO public.backdesk_groups VALUES (1005, 1002, 'Übersetzer');
INSERT INTO public.backdesk_level_groups VALUES (2, 1001);
INSERT INTO public.backdesk_level_groups VALUES (2, 1004);
INSERT INTO public.backdesk_level_groups VALUES (3, 1003);
INSERT INTO public.backdesk_level_groups VALUES (3, 1004);
INSERT INTO public.backdesk_level_groups VALUES (4, 1005);
INSERT INTO public.backdesk_levels VALUES (1, 'Public');
INSERT INTO public.backdesk_levels VALUES (2, 'Registered');
INSERT INTO public.backdesk_levels VALUES (3, 'Special');
INSERT INTO public.backdesk_levels VALUES (4, 'Staff only');
INSERT INTO public.backdesk_log VALUES (1, '2026-12-01T09:00:00.000Z', 'user', NULL, NULL, 'Added admin; groups: Super Users.');
INSERT INTO public.backdesk_log VALUES (2, '2026-12-01T09:00:00.000Z', 'sign-in', 'admin', '127.0.0.1', 'By password.');
INSERT INTO public.backdesk_log VALUES (3, '2026-12-01T09:00:00.000Z', 'group', 'admin', '127.0.0.1', 'Added Übersetzer, inside Editor.');
INSERT INTO public.backdesk_log VALUES (4, '2026-12-01T09:00:00.000Z', 'level', 'admin', '127.0.0.1', 'Staff only is for Übersetzer.');
INSERT INTO public.backdesk_log VALUES (5, '2026-12-01T09:00:00.000Z', 'user', 'admin', '127.0.0.1', 'Added gone; groups: Übersetzer.');
INSERT INTO public.backdesk_log VALUES (6, '2026-12-01T09:00:00.000Z', 'user', 'admin', '127.0.0.1', 'Added zoë; groups: Übersetzer.');
INSERT INTO public.backdesk_log VALUES (7, '2026-12-01T09:00:00.000Z', 'rule', 'admin', '127.0.0.1', 'Übersetzer: core.edit on com_library / Authors set to deny.');
INSERT INTO public.backdesk_log VALUES (8, '2026-12-01T09:00:00.000Z', 'sign-in', 'zoë', '127.0.0.1', 'By password.');
INSERT INTO public.backdesk_log VALUES (9, '2026-12-01T09:00:00.000Z', 'second factor', 'zoë', '127.0.0.1', 'Switched on for zoë.');
INSERT INTO public.backdesk_log VALUES (10, '2026-12-01T09:00:00.000Z', 'token', 'zoë', '127.0.0.1', 'Made the token "script" for zoë.');
INSERT INTO public.backdesk_log VALUES (11, '2026-12-01T09:00:00.000Z', 'options', 'admin', '127.0.0.1', 'com_library: changed days.');
INSERT INTO public.backdesk_memberships VALUES (1, 1004);
INSERT INTO public.backdesk_memberships VALUES (2, 1005);
INSERT INTO public.backdesk_memberships VALUES (3, 1005);
INSERT INTO public.backdesk_migrations VALUES (1, '001_accounts');
INSERT INTO public.backdesk_migrations VALUES (2, '002_history');
INSERT INTO public.backdesk_migrations VALUES (3, '003_options');
INSERT INTO public.backdesk_migrations VALUES (4, '004_saved_views');
INSERT INTO public.backdesk_options VALUES ('com_library', 'days', '"21"');
INSERT INTO public.backdesk_pins VALUES (1, 'e9ri1wIok5zc6YYv4aMUgw6wulQGXS6yU01MsTbJFQQ', 1);
INSERT INTO public.backdesk_recovery_codes VALUES ('X6JEFHShrJ_Io_ITWMqopKxlOacXD8cEIODYE47Qzb8', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('LVyi6dtJ-3cPcepQoYku_ZkKeKWSQNiUJXnB7I7upus', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('6oOvtLZkLlxhhgg_B5_Gs-h5Q9gEcdpBX7QzT_SnqB4', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('7jmF4VbcvCqCt2J_FHO215E0WRU002DCJfa-ga5rma4', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('fJe68u3sSrvkUb19Na0LrFoZV_uZOdL4eVcB3w06V54', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('GYHvBeKJlKa6tNaYaVFa_aIC_jEeMam-zrKUho0e4_M', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('8WlsZAAVSl8c2MjC5DwaoJ1epHgOd1fmMpp4bWJqjUs', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('6mVJjR3JTlk6K9GtwNQ33XHj1UpZkkZiAhDLU_su9dU', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('Iwb3IZ5qfTWNtZ6QdmGodzuf9OCnxsFk1TYClSYMH6o', 3);
INSERT INTO public.backdesk_recovery_codes VALUES ('yUyQV4a3mKKhkDLTSsfA-SfY0rqtDt9I8IzidYM5Too', 3);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.manage', 1001, 1);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.create', 1002, 1);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.edit', 1002, 1);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.edit.state', 1003, 1);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.delete', 1003, 1);
INSERT INTO public.backdesk_rules VALUES ('site', NULL, NULL, NULL, 'core.admin', 1004, 1);
INSERT INTO public.backdesk_rules VALUES ('q2r80WAAQTNblsCzy4voM1PSrebGkMMCLgqr2Vs0f-g', 'com_library', 'Authors', NULL, 'core.edit', 1005, 0);
INSERT INTO public.backdesk_saved_views VALUES ('e9ri1wIok5zc6YYv4aMUgw6wulQGXS6yU01MsTbJFQQ', 1, 'com_library', 'Books', 'Größte', 'q=a', 1);
INSERT INTO public.backdesk_sessions VALUES ('59ZVhugr5RFfJln7erhNM8phlcbRdNxUx5EU43Fauog', 1, 'me03tic-F_QZpOtFugXpaderbTRm5CK7qCb6af2KGac', NULL, '2026-12-01T09:00:00.000Z', '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_sessions VALUES ('_SwzNtwpqHkw-iwcp2LHRFwxc8cfUXo9gEkDm_gZd7M', 3, '5UisbZu0AN4qKppqqUPE2jOSkIycFBPydzwj8hQhUPc', NULL, '2026-12-01T09:00:00.000Z', '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_throttle VALUES ('address swmgE0dzuAVxwvG8flY_3L03hvon4A9m7nr_HM1qip4', 0, 1796116500000);
INSERT INTO public.backdesk_throttle VALUES ('account 0-8IOLqB3fDMKRXEvdvodj_g2mYcyboK5KfKfyw9jKU', 0, 1796116500000);
INSERT INTO public.backdesk_tokens VALUES ('ffeeb54253a5', 'n6o3ysf3ZIm6wMZjMbBmGn3_AlWEaRrAhzKrzKrcgls', 3, 'script', '2026-12-01T09:00:00.000Z', NULL, NULL);
INSERT INTO public.backdesk_users VALUES (1, 'admin', 'admin', 'Administrator', '', '$argon2id$v=19$m=19456,t=2,p=1$0muZK3rFeLaB5sxoc/2iPQ$x+Oix4TL+/Rjp4sDvpiJfXAq4SzBV3I5l8vp4DQug2s', 0, NULL, NULL, NULL, 0, NULL, '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_users VALUES (2, 'gone', 'gone', 'gone', '', '$argon2id$v=19$m=19456,t=2,p=1$H2R05k6TJ2jz8Io9pxbTxg$xELc5RgWwfqc+tc9g8KDlXU5gz05xQY0Ln6Wj/5Vc4o', 1, NULL, NULL, NULL, 0, NULL, '2026-12-01T09:00:00.000Z');
INSERT INTO public.backdesk_users VALUES (3, 'zoë', 'zoë', 'Zoë 📚', '', '$argon2id$v=19$m=19456,t=2,p=1$lXXQ2ozBwkYucm3vzBKeOQ$w2I+fQfnG+VCn+iawdnsf+3w1oWXSfKLZoteBerTAks', 0, 'Asia/Tokyo', NULL, 'HOT3VTUMJVND4VETB5WO2G7FIM3OFDGV', 59870520, NULL, '2026-12-01T09:00:00.000Z');
SELECT pg_catalog.setval('public.backdesk_change_rows_id_seq', 17, true);
SELECT pg_catalog.setval('public.backdesk_log_id_seq', 11, true);
SELECT pg_catalog.setval('public.backdesk_migrations_id_seq', 4, true);
ALTER TABLE ONLY public.backdesk_attachments
    ADD CONSTRAINT backdesk_attachments_pkey PRIMARY KEY (record, kind, variant);
ALTER TABLE ONLY public.backdesk_change_rows
    ADD CONSTRAINT backdesk_change_rows_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_changes
    ADD CONSTRAINT backdesk_changes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_counters
    ADD CONSTRAINT backdesk_counters_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.backdesk_groups
    ADD CONSTRAINT backdesk_groups_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_level_groups
    ADD CONSTRAINT backdesk_level_groups_pkey PRIMARY KEY (level_id, group_id);
ALTER TABLE ONLY public.backdesk_levels
    ADD CONSTRAINT backdesk_levels_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_log
    ADD CONSTRAINT backdesk_log_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_memberships
    ADD CONSTRAINT backdesk_memberships_pkey PRIMARY KEY (user_id, group_id);
ALTER TABLE ONLY public.backdesk_migrations
    ADD CONSTRAINT backdesk_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_one_time
    ADD CONSTRAINT backdesk_one_time_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_options
    ADD CONSTRAINT backdesk_options_pkey PRIMARY KEY (component, name);
ALTER TABLE ONLY public.backdesk_pins
    ADD CONSTRAINT backdesk_pins_pkey PRIMARY KEY (user_id, saved_view_id);
ALTER TABLE ONLY public.backdesk_recovery_codes
    ADD CONSTRAINT backdesk_recovery_codes_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.backdesk_rules
    ADD CONSTRAINT backdesk_rules_pkey PRIMARY KEY (asset, action, group_id);
ALTER TABLE ONLY public.backdesk_saved_views
    ADD CONSTRAINT backdesk_saved_views_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_sessions
    ADD CONSTRAINT backdesk_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_states
    ADD CONSTRAINT backdesk_states_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_throttle
    ADD CONSTRAINT backdesk_throttle_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.backdesk_tokens
    ADD CONSTRAINT backdesk_tokens_hash_unique UNIQUE (hash);
ALTER TABLE ONLY public.backdesk_tokens
    ADD CONSTRAINT backdesk_tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_users
    ADD CONSTRAINT backdesk_users_oidc_subject_unique UNIQUE (oidc_subject);
ALTER TABLE ONLY public.backdesk_users
    ADD CONSTRAINT backdesk_users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.backdesk_users
    ADD CONSTRAINT backdesk_users_username_key_unique UNIQUE (username_key);
CREATE INDEX backdesk_attachments_source_index ON public.backdesk_attachments USING btree (source);
CREATE INDEX backdesk_change_rows_change_id_index ON public.backdesk_change_rows USING btree (change_id);
CREATE INDEX backdesk_change_rows_record_index ON public.backdesk_change_rows USING btree (record);
CREATE INDEX backdesk_changes_at_index ON public.backdesk_changes USING btree (at);
CREATE INDEX backdesk_changes_status_index ON public.backdesk_changes USING btree (status);
CREATE INDEX backdesk_level_groups_group_id_index ON public.backdesk_level_groups USING btree (group_id);
CREATE INDEX backdesk_level_groups_level_id_index ON public.backdesk_level_groups USING btree (level_id);
CREATE INDEX backdesk_log_at_index ON public.backdesk_log USING btree (at);
CREATE INDEX backdesk_memberships_group_id_index ON public.backdesk_memberships USING btree (group_id);
CREATE INDEX backdesk_memberships_user_id_index ON public.backdesk_memberships USING btree (user_id);
CREATE INDEX backdesk_pins_user_id_index ON public.backdesk_pins USING btree (user_id);
CREATE INDEX backdesk_recovery_codes_user_id_index ON public.backdesk_recovery_codes USING btree (user_id);
CREATE INDEX backdesk_rules_group_id_index ON public.backdesk_rules USING btree (group_id);
CREATE INDEX backdesk_saved_views_user_id_index ON public.backdesk_saved_views USING btree (user_id);
CREATE INDEX backdesk_sessions_user_id_index ON public.backdesk_sessions USING btree (user_id);
CREATE INDEX backdesk_states_user_id_index ON public.backdesk_states USING btree (user_id);
CREATE INDEX backdesk_tokens_user_id_index ON public.backdesk_tokens USING btree (user_id);
ALTER TABLE ONLY public.backdesk_change_rows
    ADD CONSTRAINT backdesk_change_rows_change_id_foreign FOREIGN KEY (change_id) REFERENCES public.backdesk_changes(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_level_groups
    ADD CONSTRAINT backdesk_level_groups_group_id_foreign FOREIGN KEY (group_id) REFERENCES public.backdesk_groups(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_level_groups
    ADD CONSTRAINT backdesk_level_groups_level_id_foreign FOREIGN KEY (level_id) REFERENCES public.backdesk_levels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_memberships
    ADD CONSTRAINT backdesk_memberships_group_id_foreign FOREIGN KEY (group_id) REFERENCES public.backdesk_groups(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_memberships
    ADD CONSTRAINT backdesk_memberships_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_pins
    ADD CONSTRAINT backdesk_pins_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_recovery_codes
    ADD CONSTRAINT backdesk_recovery_codes_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_rules
    ADD CONSTRAINT backdesk_rules_group_id_foreign FOREIGN KEY (group_id) REFERENCES public.backdesk_groups(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_saved_views
    ADD CONSTRAINT backdesk_saved_views_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_sessions
    ADD CONSTRAINT backdesk_sessions_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_states
    ADD CONSTRAINT backdesk_states_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backdesk_tokens
    ADD CONSTRAINT backdesk_tokens_user_id_foreign FOREIGN KEY (user_id) REFERENCES public.backdesk_users(id) ON DELETE CASCADE;
