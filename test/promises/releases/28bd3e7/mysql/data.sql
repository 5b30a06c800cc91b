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
CREATE TABLE `library_authors` (
  `library_author_id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(60) NOT NULL,
  `fee` int(11) DEFAULT NULL,
  `enabled` smallint(6) DEFAULT 1,
  `paper` varchar(200) DEFAULT NULL,
  `password` varchar(200) DEFAULT NULL,
  `portrait` blob DEFAULT NULL,
  PRIMARY KEY (`library_author_id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `library_authors` VALUES
(1,'Ada',100,1,'uploads/com_library/Authors/paper/Grüße.8304073197d26c61.txt','hunter2',NULL),
(2,'Bo',250,1,NULL,NULL,NULL),
(3,'Cy',3,1,NULL,NULL,NULL),
(4,'Dee',NULL,1,NULL,NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `library_books` (
  `library_book_id` int(11) NOT NULL AUTO_INCREMENT,
  `library_author_id` int(11) DEFAULT NULL,
  `title` varchar(80) NOT NULL,
  `slug` varchar(80) DEFAULT NULL,
  `price` decimal(8,2) DEFAULT NULL,
  `pages` int(11) DEFAULT NULL,
  `params` text DEFAULT NULL,
  `enabled` smallint(6) NOT NULL DEFAULT 1,
  `access` int(11) NOT NULL DEFAULT 1,
  `language` varchar(7) NOT NULL DEFAULT '*',
  `ordering` int(11) NOT NULL DEFAULT 0,
  `created_on` datetime DEFAULT NULL,
  `created_by` int(11) DEFAULT NULL,
  `modified_on` datetime DEFAULT NULL,
  `modified_by` int(11) DEFAULT NULL,
  `locked_on` datetime DEFAULT NULL,
  `locked_by` int(11) DEFAULT NULL,
  PRIMARY KEY (`library_book_id`),
  KEY `library_author_id` (`library_author_id`),
  CONSTRAINT `library_books_ibfk_1` FOREIGN KEY (`library_author_id`) REFERENCES `library_authors` (`library_author_id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `library_books` VALUES
(2,1,'Birds \\ \"of\" \'Ōsaka\' 🐦','birds',0.10,200,'two\nlines',0,1,'*',2,NULL,NULL,'2026-12-01 09:00:00',1,NULL,NULL),
(4,2,'Dunes','dunes',NULL,NULL,NULL,1,1,'*',4,'2026-12-01 09:00:00',1,NULL,NULL,NULL,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `library_books_labels` (
  `library_book_id` int(11) NOT NULL,
  `library_label_id` int(11) NOT NULL,
  `note` varchar(40) DEFAULT NULL,
  PRIMARY KEY (`library_book_id`,`library_label_id`),
  KEY `library_label_id` (`library_label_id`),
  CONSTRAINT `library_books_labels_ibfk_1` FOREIGN KEY (`library_book_id`) REFERENCES `library_books` (`library_book_id`) ON DELETE CASCADE,
  CONSTRAINT `library_books_labels_ibfk_2` FOREIGN KEY (`library_label_id`) REFERENCES `library_labels` (`library_label_id`) ON DELETE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `library_books_labels` VALUES
(2,2,NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `library_labels` (
  `library_label_id` int(11) NOT NULL AUTO_INCREMENT,
  `title` varchar(40) NOT NULL,
  PRIMARY KEY (`library_label_id`)
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `library_labels` VALUES
(1,'maps'),
(2,'nature'),
(3,'travel');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `library_reviews` (
  `library_review_id` int(11) NOT NULL AUTO_INCREMENT,
  `library_book_id` int(11) NOT NULL,
  `stars` int(11) NOT NULL,
  PRIMARY KEY (`library_review_id`),
  KEY `library_book_id` (`library_book_id`),
  CONSTRAINT `library_reviews_ibfk_1` FOREIGN KEY (`library_book_id`) REFERENCES `library_books` (`library_book_id`) ON DELETE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `notes_items` (
  `notes_item_id` int(11) NOT NULL,
  PRIMARY KEY (`notes_item_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;
