import { channel } from 'node:diagnostics_channel';

/** Where one way to read gives way to another. Whatever these are, the rows and the figures are the same. */
export const tuning = {
  /** From this offset on, finding where a page starts costs less than passing over whole rows. */
  deepOffset: 2000,
  /** How far before such a page to look for rows that tie with its first. */
  tieWindow: 1000,
  /** Up to this many matches of a search are kept by their keys, rather than sought again. So many links are few, too. */
  fewMatches: 2000,
  /** How many missing parents a page ordered by parent may name. */
  missingParents: 100,
};

export type Tuning = typeof tuning;

export const fastPaths = [
  'late joins',
  'far end',
  'seek to offset',
  'seek past many ties',
  'NULLs apart',
  'bounded sort',
  'first parents',
  'missing parents',
  'few matches',
  'few links',
  'from the links',
  'links alone',
  'total in rows',
  'count without workers',
] as const;

/** Hears the name of each fast path as it is taken. */
export const fastPathChannel = channel('backdesk:fast-path');

export const took = (path: (typeof fastPaths)[number]): void => fastPathChannel.publish(path);
