/** Tables and keys are named by FOF's conventions, so fof.xml has to spell out neither. */
export const travelSchema = `
CREATE TABLE travel_continents (
  travel_continent_id INTEGER PRIMARY KEY,
  code CHAR(2) NOT NULL UNIQUE,
  name VARCHAR(50) NOT NULL
);

CREATE TABLE travel_countries (
  travel_country_id INTEGER PRIMARY KEY,
  travel_continent_id INTEGER NOT NULL REFERENCES travel_continents (travel_continent_id),
  code CHAR(2) NOT NULL UNIQUE,
  name VARCHAR(100) NOT NULL,
  native_name VARCHAR(100),
  currency CHAR(3),
  calling_code VARCHAR(10)
);
CREATE INDEX travel_countries_continent ON travel_countries (travel_continent_id);

CREATE TABLE travel_cities (
  travel_city_id INTEGER PRIMARY KEY,
  travel_country_id INTEGER NOT NULL REFERENCES travel_countries (travel_country_id),
  name VARCHAR(100) NOT NULL,
  population INTEGER NOT NULL,
  is_capital BOOLEAN NOT NULL DEFAULT 0,
  latitude REAL,
  longitude REAL,
  website VARCHAR(200),
  notes TEXT,
  reviewed_on DATE,
  rating INTEGER,
  enabled INTEGER NOT NULL DEFAULT 1
);
CREATE INDEX travel_cities_country ON travel_cities (travel_country_id);
CREATE INDEX travel_cities_name ON travel_cities (name);
CREATE INDEX travel_cities_population ON travel_cities (population);
CREATE INDEX travel_cities_reviewed ON travel_cities (reviewed_on);

-- parent_id and ordering make it a tree; locked_on and locked_by let one editor at a time open a theme.
CREATE TABLE travel_themes (
  travel_theme_id INTEGER PRIMARY KEY,
  parent_id INTEGER REFERENCES travel_themes (travel_theme_id) ON DELETE CASCADE,
  title VARCHAR(60) NOT NULL,
  summary VARCHAR(200),
  ordering INTEGER NOT NULL DEFAULT 0,
  locked_on DATETIME,
  locked_by INTEGER
);
CREATE INDEX travel_themes_parent ON travel_themes (parent_id, ordering);

CREATE TABLE travel_travellers (
  travel_traveller_id INTEGER PRIMARY KEY,
  travel_country_id INTEGER REFERENCES travel_countries (travel_country_id),
  travel_theme_id INTEGER REFERENCES travel_themes (travel_theme_id) ON DELETE SET NULL,
  first_name VARCHAR(50) NOT NULL,
  last_name VARCHAR(50) NOT NULL,
  email VARCHAR(120) NOT NULL UNIQUE,
  membership VARCHAR(10) NOT NULL DEFAULT 'basic',
  newsletter BOOLEAN NOT NULL DEFAULT 0,
  joined_on DATE NOT NULL DEFAULT CURRENT_DATE
);
CREATE INDEX travel_travellers_country ON travel_travellers (travel_country_id);
CREATE INDEX travel_travellers_theme ON travel_travellers (travel_theme_id);

-- Every column beside the key is optional, so that a form can link a traveller and a city by picking one.
CREATE TABLE travel_visits (
  travel_traveller_id INTEGER NOT NULL REFERENCES travel_travellers (travel_traveller_id) ON DELETE CASCADE,
  travel_city_id INTEGER NOT NULL REFERENCES travel_cities (travel_city_id) ON DELETE CASCADE,
  visited_on DATE NOT NULL DEFAULT CURRENT_DATE,
  nights INTEGER NOT NULL DEFAULT 1,
  purpose VARCHAR(10) NOT NULL DEFAULT 'holiday',
  cost DECIMAL(8, 2),
  PRIMARY KEY (travel_traveller_id, travel_city_id)
);
CREATE INDEX travel_visits_city ON travel_visits (travel_city_id);
CREATE INDEX travel_visits_date ON travel_visits (visited_on);

-- No XML describes this one: its editors, uploads, order and trash all follow from its columns.
CREATE TABLE travel_tips (
  travel_tip_id INTEGER PRIMARY KEY,
  title VARCHAR(100) NOT NULL,
  travel_country_id INTEGER REFERENCES travel_countries (travel_country_id) ON DELETE SET NULL,
  travel_city_id INTEGER REFERENCES travel_cities (travel_city_id) ON DELETE SET NULL,
  color VARCHAR(7),
  tags VARCHAR(200),
  text_html TEXT,
  photo VARCHAR(255),
  attachment VARCHAR(255),
  details JSON,
  ordering INTEGER NOT NULL DEFAULT 0,
  enabled INTEGER NOT NULL DEFAULT 1
);
`;
