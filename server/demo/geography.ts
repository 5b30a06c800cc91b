import { readFileSync } from 'node:fs';
import { z } from 'zod';

const geographySchema = z.object({
  continents: z.array(z.object({ code: z.string(), name: z.string() })),
  countries: z.array(
    z.object({
      code: z.string(),
      continent: z.string(),
      name: z.string(),
      nativeName: z.string(),
      currency: z.string().nullable(),
      callingCode: z.string().nullable(),
    }),
  ),
  /** Largest first. */
  cities: z.array(
    z.object({
      name: z.string(),
      country: z.string(),
      population: z.number(),
      capital: z.boolean(),
      latitude: z.number(),
      longitude: z.number(),
    }),
  ),
});

/** The real places of the demo, as `npm run build:demo` extracts them. */
export type Geography = z.infer<typeof geographySchema>;

export function readGeography(file: string): Geography {
  return geographySchema.parse(JSON.parse(readFileSync(file, 'utf8')));
}
