/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_attachments` (
  `record` varchar(43) NOT NULL,
  `source` varchar(43) NOT NULL,
  `kind` varchar(16) NOT NULL,
  `variant` varchar(40) NOT NULL,
  `content` longtext NOT NULL,
  `at` varchar(24) NOT NULL,
  PRIMARY KEY (`record`,`kind`,`variant`),
  KEY `backdesk_attachments_source_index` (`source`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_attachments` VALUES
('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4','draft','3','{\"pages\":\"7\"}','2026-12-01T09:00:00.000Z'),
('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4','tags','','{\"tags\":[\"rare\"]}','2026-12-01T09:00:00.000Z'),
('fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','moJTespFCZPbCx0DTl_9SnHr6KAssZHtGU-75TrSbc4','translation','fr','{\"title\":\"Oiseaux\"}','2026-12-01T09:00:00.000Z');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_change_rows` (
  `id` bigint(20) unsigned NOT NULL AUTO_INCREMENT,
  `change_id` varchar(36) NOT NULL,
  `record` varchar(43) DEFAULT NULL,
  `entry` longtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `backdesk_change_rows_change_id_index` (`change_id`),
  KEY `backdesk_change_rows_record_index` (`record`),
  CONSTRAINT `backdesk_change_rows_change_id_foreign` FOREIGN KEY (`change_id`) REFERENCES `backdesk_changes` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=18 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_change_rows` VALUES
(1,'d9c78c2e-a3e3-428a-aeb6-5264219b40e4','fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"2\"},\"before\":{\"title\":\"Birds\",\"price\":\"12.34\",\"modified_on\":null,\"modified_by\":null},\"after\":{\"title\":\"Birds \\\\ \\\"of\\\" \'Ōsaka\' 🐦\",\"price\":\"0.10\",\"modified_on\":\"2026-12-01 09:00:00\",\"modified_by\":\"3\"},\"digests\":[\"cTKV1UtyNM7R96IeubCnEh0G8g-AFS6hZy3XjewVNEo\",\"kQWTLPPJ8LxYYlo3dRn0Qe-fG8hli6f3cIO1OHdz8vc\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(2,'1d75c74e-2e38-41be-bfd6-43d17253b09f','fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"2\"},\"before\":{\"params\":null,\"modified_by\":\"3\"},\"after\":{\"params\":\"two\\nlines\",\"modified_by\":\"1\"},\"digests\":[\"kQWTLPPJ8LxYYlo3dRn0Qe-fG8hli6f3cIO1OHdz8vc\",\"ZtYU2EsLKpgJ4lSuUOzu6xSZq8ZlavaB8qSaneMCfX0\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(3,'6e127b84-f40b-4765-9445-764ea72bc2a1','eKVY0c-U7tGOWt24WfElVrHO8Xtx5on-yf6i0DX6swY','{\"table\":\"library_authors\",\"component\":\"com_library\",\"model\":\"Authors\",\"cause\":\"direct\",\"key\":{\"library_author_id\":\"1\"},\"before\":{\"paper\":null,\"password\":null},\"after\":{\"paper\":\"uploads/com_library/Authors/paper/Grüße.8304073197d26c61.txt\",\"password\":\"hunter2\"},\"digests\":[\"pbzcsQf22ybwiHGe_XKaBj0Z10uWYxJTJBA9NngsFa4\",\"6Z51C1Mod9dwF0IkolqZkpYdWKIUHf2HA_N0W3amTyI\"]}'),
(4,'fedb592f-3050-4c57-93f1-d76f728b11f1','oHKdnjI2RMpMFYko8I3yygsl08GEeWmRzd2kj9H96yw','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"4\"},\"before\":null,\"after\":{\"library_book_id\":\"4\",\"library_author_id\":\"2\",\"title\":\"Dunes\",\"slug\":\"dunes\",\"price\":null,\"pages\":null,\"params\":null,\"enabled\":\"1\",\"access\":\"1\",\"language\":\"*\",\"ordering\":\"4\",\"created_on\":\"2026-12-01 09:00:00\",\"created_by\":\"1\",\"modified_on\":null,\"modified_by\":null,\"locked_on\":null,\"locked_by\":null},\"digests\":[null,\"tJbTzDslB8BDvwh3Cyd5zJkuedOi8-N-yUzRQQhlVxU\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(5,'ad405162-cd07-4553-b53f-44e1f5d5ef9a','5UQPlsxgUp2doz27r3KGM7kjt_ry4nRd4S3-oQJr9u8','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"1\"},\"before\":{\"enabled\":\"1\",\"modified_on\":null,\"modified_by\":null},\"after\":{\"enabled\":\"0\",\"modified_on\":\"2026-12-01 09:00:00\",\"modified_by\":\"1\"},\"digests\":[\"s4-fEoQtMzci1GvD3xIc6tG26C9o2uOHNEx3jzwRJHk\",\"uCRREGPnoLynKI9YMHFKcht99_VvRw7X-BMJPeBjD-0\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(6,'ad405162-cd07-4553-b53f-44e1f5d5ef9a','fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"2\"},\"before\":{\"enabled\":\"1\"},\"after\":{\"enabled\":\"0\"},\"digests\":[\"ZtYU2EsLKpgJ4lSuUOzu6xSZq8ZlavaB8qSaneMCfX0\",\"Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(7,'dec841de-98a6-4e96-a074-2e245d5251b2','o43qgnGyGJIbX9l7UPBPuFJu7UcqmIyn_AZAW4u8Cvk','{\"table\":\"library_books_labels\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"cascade\",\"key\":{\"library_book_id\":\"1\",\"library_label_id\":\"1\"},\"before\":{\"library_book_id\":\"1\",\"library_label_id\":\"1\",\"note\":\"first\"},\"after\":null,\"digests\":[\"AU_azA4Nvx0CXEbpT9Zc_EfBq2KdXKar5dfJ2eAGoFc\",null]}'),
(8,'dec841de-98a6-4e96-a074-2e245d5251b2','ji2zVZtggAHYstbYQ7tqdgMGu4RC_YITzXXTZmr3-hQ','{\"table\":\"library_books_labels\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"cascade\",\"key\":{\"library_book_id\":\"1\",\"library_label_id\":\"3\"},\"before\":{\"library_book_id\":\"1\",\"library_label_id\":\"3\",\"note\":null},\"after\":null,\"digests\":[\"mnAMA1iFBRu7tm94pcbE81kclZ6ZpuWnaXa4DUuIhGY\",null]}'),
(9,'dec841de-98a6-4e96-a074-2e245d5251b2','NxZSIxpz13YKTCGhRVTLcXI2O5ALXmDZ5J7RrdJnqsA','{\"table\":\"library_reviews\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"cascade\",\"key\":{\"library_review_id\":\"1\"},\"before\":{\"library_review_id\":\"1\",\"library_book_id\":\"1\",\"stars\":\"5\"},\"after\":null,\"digests\":[\"VsBaF5c6PSw2fNmrAKvFeu7FUNi-LsBGXqbpB5gyFZA\",null]}'),
(10,'dec841de-98a6-4e96-a074-2e245d5251b2','jYcA_3kgIY_zKU05cO7icuAxl520P0dwKFIvtoccMsA','{\"table\":\"library_reviews\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"cascade\",\"key\":{\"library_review_id\":\"2\"},\"before\":{\"library_review_id\":\"2\",\"library_book_id\":\"1\",\"stars\":\"2\"},\"after\":null,\"digests\":[\"NxRa7to_IQRaoZZ6afNkZhpWlVg6B12eSb_eSCy5BdY\",null]}'),
(11,'dec841de-98a6-4e96-a074-2e245d5251b2','5UQPlsxgUp2doz27r3KGM7kjt_ry4nRd4S3-oQJr9u8','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"1\"},\"before\":{\"library_book_id\":\"1\",\"library_author_id\":\"1\",\"title\":\"Atlas\",\"slug\":\"atlas\",\"price\":\"10.00\",\"pages\":\"100\",\"params\":null,\"enabled\":\"0\",\"access\":\"1\",\"language\":\"*\",\"ordering\":\"1\",\"created_on\":null,\"created_by\":null,\"modified_on\":\"2026-12-01 09:00:00\",\"modified_by\":\"1\",\"locked_on\":null,\"locked_by\":null},\"after\":null,\"digests\":[\"uCRREGPnoLynKI9YMHFKcht99_VvRw7X-BMJPeBjD-0\",null],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(12,'7e1e1ae4-8f81-4a81-997d-f1551b0c10f8','tnJ7H-okFk7VxEiUfQKnPC8D_VSTixeGkCgWLophqA8','{\"table\":\"library_reviews\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"cascade\",\"key\":{\"library_review_id\":\"3\"},\"before\":{\"library_review_id\":\"3\",\"library_book_id\":\"3\",\"stars\":\"4\"},\"after\":null,\"digests\":[\"F2-8Kx51ZEQ5U2uNiDMRVnYdpKEm38iDgVBz0zo7-Sk\",null]}'),
(13,'7e1e1ae4-8f81-4a81-997d-f1551b0c10f8','sGjUD8Uj1UxXI8RWgkSmU7wn9MwWBp29OnfqJVvTlUQ','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"3\"},\"before\":{\"library_book_id\":\"3\",\"library_author_id\":\"2\",\"title\":\"Coasts\",\"slug\":\"coasts\",\"price\":\"20.00\",\"pages\":\"300\",\"params\":null,\"enabled\":\"1\",\"access\":\"1\",\"language\":\"*\",\"ordering\":\"3\",\"created_on\":null,\"created_by\":null,\"modified_on\":null,\"modified_by\":null,\"locked_on\":null,\"locked_by\":null},\"after\":null,\"digests\":[\"mR_vqNPSa4pkIHQbOv1Urzp2BxwZ4JOaf_Wg1thULCI\",null],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(14,'94eec273-3e03-4223-9e93-a478a1ffc0ad','4fPYP1fHLJznSr7vQczknsAKJYUyXALKQUwPTJmF5lI','{\"table\":\"library_authors\",\"component\":\"com_library\",\"model\":\"Authors\",\"cause\":\"direct\",\"key\":{\"library_author_id\":\"3\"},\"before\":null,\"after\":{\"library_author_id\":\"3\",\"name\":\"Cy\",\"fee\":\"3\",\"enabled\":\"1\",\"paper\":null,\"password\":null,\"portrait\":null},\"digests\":[null,\"u5LfWwj1MU4lYQB2wdS0S7DbcCKaTljFGbJWTNwPjrA\"]}'),
(15,'94eec273-3e03-4223-9e93-a478a1ffc0ad','yZcfZGEN3EeNVZ0Awu3wkKTuFbm4diaq2dH35KR2beE','{\"table\":\"library_authors\",\"component\":\"com_library\",\"model\":\"Authors\",\"cause\":\"direct\",\"key\":{\"library_author_id\":\"4\"},\"before\":null,\"after\":{\"library_author_id\":\"4\",\"name\":\"Dee\",\"fee\":null,\"enabled\":\"1\",\"paper\":null,\"password\":null,\"portrait\":null},\"digests\":[null,\"0zkmSuL2wMEHwYJzTl_qQtbOjIm-UhWIga7gOKXIRl4\"]}'),
(16,'33fc9140-7f40-431d-9a90-de38d0cb23d7','fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"2\"},\"before\":{\"pages\":\"200\"},\"after\":{\"pages\":\"1\"},\"digests\":[\"Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8\",\"YuqMHQAtnj99FsT9KgLjh4_f7hi-ZojaQUnaKh5US3o\"],\"ignored\":[\"locked_on\",\"locked_by\"]}'),
(17,'b1bdee07-adac-4de8-8d01-833cf58427f0','fQnkz815FRNs1KLHraYbRx-op0Fy9hXOtmGSlDFpyno','{\"table\":\"library_books\",\"component\":\"com_library\",\"model\":\"Books\",\"cause\":\"direct\",\"key\":{\"library_book_id\":\"2\"},\"before\":{\"pages\":\"1\"},\"after\":{\"pages\":\"200\"},\"digests\":[\"YuqMHQAtnj99FsT9KgLjh4_f7hi-ZojaQUnaKh5US3o\",\"Nws4Bs0UGi8bBPrpMMA6-ax1B8zXYFjo7AgO-NorGL8\"],\"ignored\":[\"locked_on\",\"locked_by\"]}');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_changes` (
  `id` varchar(36) NOT NULL,
  `at` varchar(24) NOT NULL,
  `user_id` int(11) DEFAULT NULL,
  `username` varchar(150) DEFAULT NULL,
  `component` varchar(255) NOT NULL,
  `view` text NOT NULL,
  `task` varchar(255) NOT NULL,
  `records` int(11) NOT NULL,
  `status` varchar(12) NOT NULL,
  `caveat` text DEFAULT NULL,
  `undone_by` varchar(36) DEFAULT NULL,
  `kept` smallint(6) NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`),
  KEY `backdesk_changes_at_index` (`at`),
  KEY `backdesk_changes_status_index` (`status`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_changes` VALUES
('1d75c74e-2e38-41be-bfd6-43d17253b09f','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','edit',1,'done','Tags are not part of history, and stay as they are.',NULL,0),
('33fc9140-7f40-431d-9a90-de38d0cb23d7','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','edit',1,'done',NULL,'b1bdee07-adac-4de8-8d01-833cf58427f0',0),
('6e127b84-f40b-4765-9445-764ea72bc2a1','2026-12-01T09:00:00.000Z',1,'admin','com_library','Authors','edit',1,'done',NULL,NULL,0),
('7e1e1ae4-8f81-4a81-997d-f1551b0c10f8','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','remove',1,'done',NULL,NULL,0),
('94eec273-3e03-4223-9e93-a478a1ffc0ad','2026-12-01T09:00:00.000Z',1,'admin','com_library','Authors','import',2,'done',NULL,NULL,0),
('ad405162-cd07-4553-b53f-44e1f5d5ef9a','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','unpublish',2,'done',NULL,NULL,0),
('b1bdee07-adac-4de8-8d01-833cf58427f0','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','undo',1,'done',NULL,NULL,0),
('d9c78c2e-a3e3-428a-aeb6-5264219b40e4','2026-12-01T09:00:00.000Z',3,'zoë','com_library','Books','edit',1,'done',NULL,NULL,0),
('dec841de-98a6-4e96-a074-2e245d5251b2','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','remove',1,'done',NULL,NULL,0),
('fedb592f-3050-4c57-93f1-d76f728b11f1','2026-12-01T09:00:00.000Z',1,'admin','com_library','Books','add',1,'done',NULL,NULL,0);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_counters` (
  `name` varchar(40) NOT NULL,
  `value` int(11) NOT NULL,
  PRIMARY KEY (`name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_counters` VALUES
('groups',1005),
('levels',4),
('revision',8),
('users',3);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_groups` (
  `id` int(11) NOT NULL,
  `parent_id` int(11) DEFAULT NULL,
  `name` varchar(150) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_groups` VALUES
(1001,NULL,'Viewer'),
(1002,1001,'Editor'),
(1003,1002,'Manager'),
(1004,NULL,'Super Users'),
(1005,1002,'Übersetzer');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_level_groups` (
  `level_id` int(11) NOT NULL,
  `group_id` int(11) NOT NULL,
  PRIMARY KEY (`level_id`,`group_id`),
  KEY `backdesk_level_groups_level_id_index` (`level_id`),
  KEY `backdesk_level_groups_group_id_index` (`group_id`),
  CONSTRAINT `backdesk_level_groups_group_id_foreign` FOREIGN KEY (`group_id`) REFERENCES `backdesk_groups` (`id`) ON DELETE CASCADE,
  CONSTRAINT `backdesk_level_groups_level_id_foreign` FOREIGN KEY (`level_id`) REFERENCES `backdesk_levels` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_level_groups` VALUES
(2,1001),
(2,1004),
(3,1003),
(3,1004),
(4,1005);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_levels` (
  `id` int(11) NOT NULL,
  `name` varchar(150) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_levels` VALUES
(1,'Public'),
(2,'Registered'),
(3,'Special'),
(4,'Staff only');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_log` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `at` varchar(24) NOT NULL,
  `event` varchar(40) NOT NULL,
  `actor` varchar(150) DEFAULT NULL,
  `address` varchar(64) DEFAULT NULL,
  `detail` text NOT NULL,
  PRIMARY KEY (`id`),
  KEY `backdesk_log_at_index` (`at`)
) ENGINE=InnoDB AUTO_INCREMENT=12 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_log` VALUES
(1,'2026-12-01T09:00:00.000Z','user',NULL,NULL,'Added admin; groups: Super Users.'),
(2,'2026-12-01T09:00:00.000Z','sign-in','admin','127.0.0.1','By password.'),
(3,'2026-12-01T09:00:00.000Z','group','admin','127.0.0.1','Added Übersetzer, inside Editor.'),
(4,'2026-12-01T09:00:00.000Z','level','admin','127.0.0.1','Staff only is for Übersetzer.'),
(5,'2026-12-01T09:00:00.000Z','user','admin','127.0.0.1','Added gone; groups: Übersetzer.'),
(6,'2026-12-01T09:00:00.000Z','user','admin','127.0.0.1','Added zoë; groups: Übersetzer.'),
(7,'2026-12-01T09:00:00.000Z','rule','admin','127.0.0.1','Übersetzer: core.edit on com_library / Authors set to deny.'),
(8,'2026-12-01T09:00:00.000Z','sign-in','zoë','127.0.0.1','By password.'),
(9,'2026-12-01T09:00:00.000Z','second factor','zoë','127.0.0.1','Switched on for zoë.'),
(10,'2026-12-01T09:00:00.000Z','token','zoë','127.0.0.1','Made the token \"script\" for zoë.'),
(11,'2026-12-01T09:00:00.000Z','options','admin','127.0.0.1','com_library: changed days.');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_memberships` (
  `user_id` int(11) NOT NULL,
  `group_id` int(11) NOT NULL,
  PRIMARY KEY (`user_id`,`group_id`),
  KEY `backdesk_memberships_user_id_index` (`user_id`),
  KEY `backdesk_memberships_group_id_index` (`group_id`),
  CONSTRAINT `backdesk_memberships_group_id_foreign` FOREIGN KEY (`group_id`) REFERENCES `backdesk_groups` (`id`) ON DELETE CASCADE,
  CONSTRAINT `backdesk_memberships_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_memberships` VALUES
(1,1004),
(2,1005),
(3,1005);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_migrations` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `name` varchar(255) DEFAULT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_migrations` VALUES
(1,'001_accounts'),
(2,'002_history'),
(3,'003_options'),
(4,'004_saved_views');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_one_time` (
  `id` varchar(43) NOT NULL,
  `payload` text NOT NULL,
  `expires_at` varchar(24) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_options` (
  `component` varchar(190) NOT NULL,
  `name` varchar(190) NOT NULL,
  `value` longtext NOT NULL,
  PRIMARY KEY (`component`,`name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_options` VALUES
('com_library','days','\"21\"');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_pins` (
  `user_id` int(11) NOT NULL,
  `saved_view_id` varchar(43) NOT NULL,
  `pinned` smallint(6) NOT NULL,
  PRIMARY KEY (`user_id`,`saved_view_id`),
  KEY `backdesk_pins_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_pins_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_pins` VALUES
(1,'M8G5Ox-ydPhDpVh5sf99-eovP8tRdvRdhN-3zDZdKFw',1);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_recovery_codes` (
  `hash` varchar(43) NOT NULL,
  `user_id` int(11) NOT NULL,
  PRIMARY KEY (`hash`),
  KEY `backdesk_recovery_codes_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_recovery_codes_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_recovery_codes` VALUES
('-DHTvULd3r3uf39w5g318rfIry1Fr3KnA46_C6Os3Yk',3),
('3ksvSKVqGwTQV1US5y2fJezNnfDRYHeCh-1_S4gmVh0',3),
('GakV_2fyebM58fcXYehsq-TjgMLUN5vBaOFqEDjcOTY',3),
('MF3eEGrzyb-29lnvgDWu0hVWWJm63KSN4xMy2rAp9wI',3),
('P8_0KaVrlSDCEvzjWVqT1zh7yKO6Bn8DFV86R_tQq94',3),
('Z4Csxjm6ALE9IWaXjX_-KmoNFeIgx0qEfsi0XjCV5qg',3),
('bgXHbXv0lquNH-Z1YJAYBlu7bxyUNcEhluAx8Rrs8R8',3),
('fYplZtwboo8-YATM-56O2aL35Q5kdZ_8U3Oam53gkZ0',3),
('uWal7M6ebTw7k0P_WOOx0R_AIM3m_zLujMF9tn-gSmk',3),
('yloLBQsiDCzYbq6-jEE_ru3ImmNk0PWDmRGrwXljImA',3);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_rules` (
  `asset` varchar(43) NOT NULL,
  `component` varchar(255) DEFAULT NULL,
  `view` text DEFAULT NULL,
  `record` text DEFAULT NULL,
  `action` varchar(120) NOT NULL,
  `group_id` int(11) NOT NULL,
  `allow` smallint(6) NOT NULL,
  PRIMARY KEY (`asset`,`action`,`group_id`),
  KEY `backdesk_rules_group_id_index` (`group_id`),
  CONSTRAINT `backdesk_rules_group_id_foreign` FOREIGN KEY (`group_id`) REFERENCES `backdesk_groups` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_rules` VALUES
('q2r80WAAQTNblsCzy4voM1PSrebGkMMCLgqr2Vs0f-g','com_library','Authors',NULL,'core.edit',1005,0),
('site',NULL,NULL,NULL,'core.admin',1004,1),
('site',NULL,NULL,NULL,'core.create',1002,1),
('site',NULL,NULL,NULL,'core.delete',1003,1),
('site',NULL,NULL,NULL,'core.edit',1002,1),
('site',NULL,NULL,NULL,'core.edit.state',1003,1),
('site',NULL,NULL,NULL,'core.manage',1001,1);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_saved_views` (
  `id` varchar(43) NOT NULL,
  `user_id` int(11) NOT NULL,
  `component` varchar(255) NOT NULL,
  `view` text NOT NULL,
  `name` varchar(200) NOT NULL,
  `state` longtext NOT NULL,
  `shared` smallint(6) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `backdesk_saved_views_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_saved_views_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_saved_views` VALUES
('M8G5Ox-ydPhDpVh5sf99-eovP8tRdvRdhN-3zDZdKFw',1,'com_library','Books','Größte','q=a',1);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_sessions` (
  `id` varchar(43) NOT NULL,
  `user_id` int(11) NOT NULL,
  `csrf_token` varchar(43) NOT NULL,
  `preview_user_id` int(11) DEFAULT NULL,
  `created_at` varchar(24) NOT NULL,
  `seen_at` varchar(24) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `backdesk_sessions_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_sessions_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_sessions` VALUES
('HQ_oU6dbGPzC6l-qOzU5W7uJlSK04gjcRw9XuzvVlKs',3,'3HlTt8UeJGsu4zPSum9TkxsiO6-kwhlfhnDOfOIzGK0',NULL,'2026-12-01T09:00:00.000Z','2026-12-01T09:00:00.000Z'),
('k0QQv5ROeTVFX1E_CM5vu08057blNOjHsF7gozXTIEA',1,'iAqKy-0JHKxJI4F-UefBZUjnqw5dAL1kGPIaPEk-kUg',NULL,'2026-12-01T09:00:00.000Z','2026-12-01T09:00:00.000Z');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_states` (
  `id` varchar(43) NOT NULL,
  `user_id` int(11) NOT NULL,
  `hash` text NOT NULL,
  `state` longtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `backdesk_states_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_states_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_throttle` (
  `key` varchar(190) NOT NULL,
  `points` int(11) NOT NULL DEFAULT 0,
  `expire` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`key`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_throttle` VALUES
('account 0-8IOLqB3fDMKRXEvdvodj_g2mYcyboK5KfKfyw9jKU',0,1796116500000),
('address swmgE0dzuAVxwvG8flY_3L03hvon4A9m7nr_HM1qip4',0,1796116500000);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_tokens` (
  `id` varchar(16) NOT NULL,
  `hash` varchar(43) NOT NULL,
  `user_id` int(11) NOT NULL,
  `name` varchar(150) NOT NULL,
  `created_at` varchar(24) NOT NULL,
  `expires_at` varchar(24) DEFAULT NULL,
  `used_at` varchar(24) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `backdesk_tokens_hash_unique` (`hash`),
  KEY `backdesk_tokens_user_id_index` (`user_id`),
  CONSTRAINT `backdesk_tokens_user_id_foreign` FOREIGN KEY (`user_id`) REFERENCES `backdesk_users` (`id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_tokens` VALUES
('563a1d430c74','FGSP7Fyh1e5SyW85i9TI6QutTxnbeezg7pGIIYC_jQw',3,'script','2026-12-01T09:00:00.000Z',NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `backdesk_users` (
  `id` int(11) NOT NULL,
  `username` varchar(150) NOT NULL,
  `username_key` varchar(190) NOT NULL,
  `name` varchar(400) NOT NULL,
  `email` varchar(320) NOT NULL,
  `password_hash` varchar(255) DEFAULT NULL,
  `blocked` smallint(6) NOT NULL DEFAULT 0,
  `timezone` varchar(64) DEFAULT NULL,
  `language` varchar(16) DEFAULT NULL,
  `totp_secret` varchar(255) DEFAULT NULL,
  `totp_step` int(11) NOT NULL DEFAULT 0,
  `oidc_subject` varchar(43) DEFAULT NULL,
  `created_at` varchar(24) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `backdesk_users_username_key_unique` (`username_key`),
  UNIQUE KEY `backdesk_users_oidc_subject_unique` (`oidc_subject`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `backdesk_users` VALUES
(1,'admin','admin','Administrator','','$argon2id$v=19$m=19456,t=2,p=1$2tEeQ1G6aRvr1X03f/SyTg$MtrAVWF1qWGGEViBTybjgf6eZdNgfXnHC+EtGkpxx0k',0,NULL,NULL,NULL,0,NULL,'2026-12-01T09:00:00.000Z'),
(2,'gone','gone','gone','','$argon2id$v=19$m=19456,t=2,p=1$TV2Zlhu3iPJpARM5QPPsRA$cLUeQJX3fQLw36z/oOlHynprPaUYrKfOlky99ve1LCw',1,NULL,NULL,NULL,0,NULL,'2026-12-01T09:00:00.000Z'),
(3,'zoë','zoë','Zoë 📚','','$argon2id$v=19$m=19456,t=2,p=1$17f4m5fl13npMHV2dTjYBg$flbcrZASYgUzagDfrl27tqXHMl08TIXsuyKfRzfTcXk',0,'Asia/Tokyo',NULL,'V3ZIZEKCZE4IVDJHWRZRX74IECE4SPAN',59870520,NULL,'2026-12-01T09:00:00.000Z');
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;
