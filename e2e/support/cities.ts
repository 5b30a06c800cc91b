import type { TestSite } from 'backdesk/testing';

export const CITIES = `travel_cities city JOIN travel_countries country USING (travel_country_id)
  JOIN travel_continents continent USING (travel_continent_id)`;

/** How many of the demo's cities meet a condition, those in the trash aside. */
export function citiesWhere(demo: TestSite, condition: string): number {
  return Number(demo.value(`SELECT count(*) FROM ${CITIES} WHERE enabled <> -2 AND (${condition})`));
}

export const figure = (value: unknown): string => Number(value).toLocaleString('en-GB');
