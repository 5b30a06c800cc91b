import { readFileSync } from 'node:fs';

/** The real places of the demo, as `npm run build:demo` extracts them. */
export interface Geography {
  continents: { code: string; name: string }[];
  countries: {
    code: string;
    continent: string;
    name: string;
    nativeName: string;
    currency: string | null;
    callingCode: string | null;
  }[];
  /** Largest first. */
  cities: {
    name: string;
    country: string;
    population: number;
    capital: boolean;
    latitude: number;
    longitude: number;
  }[];
}

export function readGeography(file: string): Geography {
  return JSON.parse(readFileSync(file, 'utf8'));
}
