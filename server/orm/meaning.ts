import type { FieldSchema } from '../../shared/metadata.ts';
import type { XmlElement } from '../config/xml.ts';
import type { DateForm } from '../database/schema.ts';

export const idForms = ['uuid', 'uuid7', 'uuidhex', 'cuid', 'cuid2', 'ulid', 'nanoid', 'hex', 'number'] as const;
export type IdForm = (typeof idForms)[number];

export interface Stamp {
  on: 'created' | 'modified';
  /** For a time with no zone: whose clock it shows. UTC by default. */
  clock?: { zone: string } | 'database';
}

/** What is known of a column beyond its type. */
export interface Meaning {
  /** What the application asks of a value. */
  checks?: FieldSchema;
  /** The application demands a value, even where the database does not. */
  isDemanded?: boolean;
  label?: string;

  secret?: 'password' | 'salt' | 'token';
  /** The start of a stored hash, which gives its scheme and cost; or `none`, for a password that is kept as typed. */
  hash?: string;
  /** A super user may ask for one value of this secret. */
  mayReveal?: boolean;

  stamp?: Stamp;
  /** It holds the same moment as this other column, in UTC. */
  utcOf?: { column: string; zone: string };
  generate?: IdForm;
  /** A new row gets this text, with its key in place of `{id}`. */
  fromKey?: string;
  /** The application supplies this default, which the database does not know of. */
  initial?: FieldSchema['default'];
  /** NOT NULL text: empty text is `usual`, and so its default; or it is `allowed`, and a form starts with it. */
  emptyText?: 'usual' | 'allowed';
  /** It goes up by one with each change. */
  isLockVersion?: boolean;
  /** It is set while the row is in the trash. */
  isTrash?: boolean;
  /** It is named like our `created_by`, and holds the application's own users. */
  namesTheirUser?: boolean;
  dateForm?: DateForm;
  /** It must be sorted by the moment, since its spellings may differ. */
  mixesDateForms?: boolean;

  /** What every form's `<field>` of it takes over. */
  field?: XmlElement;
  /** The values that it usually has. Others are accepted. */
  states?: string[];
  /** An integer that is 0 or 1. */
  isFlag?: boolean;
  /** The application keeps it up by itself: a counter, a cache, an id of its own. */
  isBookkeeping?: boolean;
  /** What sampled rows say of it. */
  values?: {
    areAbsent?: boolean;
    haveNulls?: boolean;
    repeat?: boolean;
    areLong?: boolean;
    areAlike?: boolean;
    areAll?: boolean;
  };

  /** The evidence for each of the above, for `backdesk explain`. */
  why?: Partial<Record<keyof Meaning, string>>;
}
