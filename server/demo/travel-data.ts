import Database from 'better-sqlite3';
import { Dice } from './dice.ts';
import { readGeography, type Geography } from './geography.ts';
import { travelSchema } from './travel-schema.ts';
import { themes, type Theme } from './travel-themes.ts';
import { insertTip, tipRows } from './travel-tips.ts';

const TRAVELLERS = 240;

const firstNames = (
  'Ada Amara Anders Beatriz Chen Dara Elif Emeka Farah Freya Goran Hana Imani Ines Jonas Kaito ' +
  'Leila Luca Maya Mateo Nadia Noor Omar Priya Rafael Sana Søren Tomás Yara Zoë'
).split(' ');
const lastNames = (
  'Abara Almeida Berg Castillo Costa Demir Dubois Eriksen Fischer Haddad Ito Jensen Kim Kowalski ' +
  'Larsen Mensah Moreau Nair Novak Okafor Park Petrov Quinn Rossi Sato Silva Tan Varga Walsh'
).split(' ');

type Row = Record<string, string | number | null>;

interface Seeding {
  dice: Dice;
  /** Adds a row and gives its key. */
  insert: (table: string, row: Row) => number;
  /** The date so many days from today. */
  day: (offset: number) => string;
}

/** Creates the travel example's tables in `file`: real places, and invented travellers and visits around `today`. */
export function seedTravelDatabase(file: string, geographyFile: string, today: Date): void {
  const geography = readGeography(geographyFile);
  const database = new Database(file);
  try {
    database.transaction(() => {
      database.exec(travelSchema);
      const seeding: Seeding = {
        dice: new Dice(20_310_301),
        insert: createInserter(database),
        day: (offset) => dateFrom(today, offset),
      };
      const { cityIds, homeIds } = addPlaces(seeding, geography);
      for (const tip of tipRows) database.prepare(insertTip).run(tip);
      const themeIds = addThemes(seeding, themes, null);
      for (let index = 0; index < TRAVELLERS; index++) {
        addVisits(seeding, addTraveller(seeding, index, homeIds, themeIds), cityIds);
      }
    })();
  } finally {
    database.close();
  }
}

function createInserter(database: Database.Database): Seeding['insert'] {
  const statements = new Map<string, Database.Statement>();
  return (table, row) => {
    const columns = Object.keys(row);
    const sql = `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`;
    const statement = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, statement);
    return Number(statement.run(Object.values(row)).lastInsertRowid);
  };
}

function dateFrom(today: Date, days: number): string {
  return new Date(Date.UTC(today.getFullYear(), today.getMonth(), today.getDate() + days)).toISOString().slice(0, 10);
}

function addPlaces({ dice, insert, day }: Seeding, { continents, countries, cities }: Geography) {
  const continentIds = new Map(continents.map((continent) => [continent.code, insert('travel_continents', continent)]));
  const countryIds = new Map(
    countries.map((country) => [
      country.code,
      insert('travel_countries', {
        travel_continent_id: continentIds.get(country.continent) ?? null,
        code: country.code,
        name: country.name,
        native_name: country.nativeName,
        currency: country.currency,
        calling_code: country.callingCode,
      }),
    ]),
  );
  const cityIds = cities.map((city) =>
    insert('travel_cities', {
      travel_country_id: countryIds.get(city.country) ?? null,
      name: city.name,
      population: city.population,
      is_capital: Number(city.capital),
      latitude: city.latitude,
      longitude: city.longitude,
      reviewed_on: dice.chance(0.9) ? day(-dice.between(0, 700, 2)) : null,
      enabled: Number(dice.chance(0.92)),
      rating: city.population % 6 || null,
    }),
  );
  // One entry per city, so that travellers mostly come from where many people live.
  const homeIds = cities.map((city) => countryIds.get(city.country) ?? null);
  return { cityIds, homeIds };
}

/** Gives the keys of these themes and of all below them. */
function addThemes(seeding: Seeding, siblings: Theme[], parentId: number | null): number[] {
  return siblings.flatMap(([title, summary, children = []], index) => {
    const id = seeding.insert('travel_themes', { parent_id: parentId, title, summary, ordering: index + 1 });
    return [id, ...addThemes(seeding, children, id)];
  });
}

function addTraveller(
  { dice, insert, day }: Seeding,
  index: number,
  homeIds: (number | null)[],
  themeIds: number[],
): number {
  // The lists' lengths share no factor, so no full name comes up twice.
  const first = firstNames[index % firstNames.length] ?? '';
  const last = lastNames[(index * 7) % lastNames.length] ?? '';
  const mailbox = `${first}.${last}`.toLowerCase().replace('ø', 'o').normalize('NFD').replace(/\p{M}/gu, '');
  return insert('travel_travellers', {
    travel_country_id: dice.chance(0.95) ? dice.pick(homeIds) : null,
    travel_theme_id: dice.pick(themeIds),
    first_name: first,
    last_name: last,
    email: `${mailbox}@example.org`,
    membership: dice.pick(['basic', 'silver', 'gold'], 1.6),
    newsletter: Number(dice.chance(0.6)),
    joined_on: day(-dice.between(0, 1500)),
  });
}

function addVisits({ dice, insert, day }: Seeding, travellerId: number, cityIds: number[]): void {
  // Large cities draw most visits, which gives "visited by all of these people" something to find.
  const visited = new Set(Array.from({ length: dice.between(4, 24) }, () => dice.pick(cityIds, 3)));
  for (const cityId of visited) {
    const nights = dice.between(1, 14, 2);
    const daysAgo = dice.between(-45, 600, 1.5);
    insert('travel_visits', {
      travel_traveller_id: travellerId,
      travel_city_id: cityId,
      visited_on: day(-daysAgo),
      nights,
      purpose: dice.pick(['holiday', 'business', 'family', 'study'], 1.6),
      cost: daysAgo < 0 ? null : (nights * dice.between(6_000, 24_000)) / 100,
    });
  }
}
