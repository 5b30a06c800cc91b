import { remembered } from '../common/lists.ts';
import { humanise } from '../common/naming.ts';
import type { Column, Table } from '../database/schema.ts';
import { naturalKey } from '../orm/entity.ts';
import type { Meaning } from '../orm/meaning.ts';
import { inferMeaning, sharedColumnPrefix, withFinding, type Subject } from './columns.ts';
import { ownOf, type Evidence } from './evidence.ts';
import { frameworks } from './frameworks/all.ts';
import type { Conventions, TableConventions } from './frameworks/conventions.ts';
import { TableLinks } from './links.ts';
import { Guesser } from './guesses.ts';
import { lowerWords, TableNames } from './names.ts';
import { conventionsOfPrisma, type PrismaSchema } from './prisma-schema.ts';
import type { Questions } from './sampling.ts';
import { keyColumnFor, secretInTable } from './secrets.ts';

export interface Given {
  tables: readonly Table[];
  evidence: Evidence;
  /** The site's table prefix, and the only schemas to serve, where it names them. */
  prefix: string;
  schemas: readonly string[];
  prisma: PrismaSchema | undefined;
  hasLooseDates: boolean;
}

/** `tucked` is in the navigation's last folder, `unlisted` is served by its address alone, and `withheld` is not served. */
export interface Standing {
  kind: 'tucked' | 'unlisted' | 'withheld';
  why: string;
}

const migrationTables =
  /^(_?(knex|kysely|drizzle|typeorm|mikro_orm|seaql|sqlx|diesel|ecto|doctrine|_?ef)?_?_?(schema_)?migrations?(_?(lock|history|versions?))?|sequelize_?meta|flyway_schema_history|databasechangelog(lock)?|alembic_version|goose_db_version|phinxlog|spatial_ref_sys|geo(metry|graphy)_columns|pg_stat_statements(_info)?)$/i;
const hostSchemas =
  /^(hdb_catalog|drizzle|topology|tiger(_data)?|_timescaledb_\w+|timescaledb_\w+|_heroku|heroku_ext|neon(_migration)?|rdsadmin|aws_\w+)$/;

/** What a schema means, table by table. Each answer is worked out when it is first asked for. */
export class Understanding {
  readonly given: Given;
  /** Weakest first. */
  readonly conventions: Conventions[];
  readonly names: TableNames;
  readonly warnings: string[] = [];
  readonly #guesser: Guesser;
  readonly #byId: Map<string, Table>;
  readonly #habits: Subject['habits'];
  readonly #standings = new Map<Table, Standing | undefined>();
  readonly #links = new Map<Table, TableLinks>();
  readonly #meanings = new Map<Table, Map<string, Meaning>>();
  #secretsByName: Map<string, string> | undefined;

  constructor(given: Given) {
    const { tables, evidence, prisma } = given;
    this.given = given;
    this.#byId = new Map(tables.map((table) => [table.id, table]));
    this.conventions = frameworks.flatMap(
      (framework) => framework(tables, ({ id }) => evidence.get(id)?.lookup ?? []) ?? [],
    );
    if (prisma) {
      const declared = conventionsOfPrisma(prisma, tables);
      this.conventions.push(declared);
      this.warnings.push(...declared.strays.map((name) => `The Prisma model ${name} has no table in this database.`));
    }
    const latest = <Key extends keyof Conventions>(key: Key) => this.conventions.findLast((each) => each[key])?.[key];
    this.#habits = {
      hash: latest('hash'),
      textKeys: latest('textKeys'),
      dateForm: latest('dateForm'),
      stampsInUtc: latest('stampsInUtc'),
      storesEmptyText: latest('storesEmptyText'),
    };
    const served = tables.filter((table) => this.standingOf(table)?.kind !== 'withheld');
    const targets = served.filter((table) => !table.isView && this.standingOf(table)?.kind !== 'unlisted');
    this.names = new TableNames(targets, targets, given.prefix || latest('prefix'));
    this.#guesser = new Guesser(this.names, targets);
  }

  standingOf(table: Table): Standing | undefined {
    return remembered(this.#standings, table, (): Standing | undefined => {
      const { schema = '', name } = table;
      const { schemas } = this.given;
      if (schemas.length > 0 && !schemas.includes(schema))
        return { kind: 'withheld', why: 'its schema is not among those named' };
      for (const { name: owner, schemas: own } of schemas.length > 0 ? [] : this.conventions) {
        if (own?.withheld.test(schema)) return { kind: 'withheld', why: `${owner} keeps secrets in its schema` };
        if (own?.unlisted.test(schema)) return { kind: 'unlisted', why: `its schema is ${owner}'s own` };
      }
      const key = naturalKey(table);
      // A key is in every address, so it cannot be hidden.
      if (table.columns.some((column) => key.includes(column.name) && secretInTable(table, column)))
        return { kind: 'withheld', why: 'its key is a secret' };
      if (migrationTables.test(name) || (schemas.length === 0 && hostSchemas.test(schema)))
        return { kind: 'unlisted', why: 'it belongs to a tool' };
      for (const { name: owner, prefix = '', unlisted, tucked } of this.conventions) {
        const bare = name.startsWith(prefix) ? name.slice(prefix.length) : name;
        if (unlisted?.test(bare)) return { kind: 'unlisted', why: `it is ${owner}'s own` };
        if (tucked?.test(bare)) return { kind: 'tucked', why: `it is ${owner}'s own` };
      }
      return undefined;
    });
  }

  /** What each framework says of this table, weakest first. `find` gives the table that it means by a name. */
  saidOf(table: Table): (TableConventions & { by: Conventions; find: (name: string) => Table | undefined })[] {
    return this.conventions.flatMap((by) => {
      const { prefix = '', tables } = by;
      if (!tables || !table.id.startsWith(prefix)) return [];
      // A network of sites numbers each one's tables.
      const site = (prefix && /^\d+_/.exec(table.id.slice(prefix.length))?.[0]) || '';
      const find = (name: string) => this.#byId.get(prefix + site + name) ?? this.#byId.get(prefix + name);
      return [tables['*'], ownOf(tables, table.id.slice(prefix.length + site.length))].flatMap((said) =>
        said ? [{ ...said, by, find }] : [],
      );
    });
  }

  linksOf(table: Table): TableLinks {
    return remembered(this.#links, table, () => {
      const surroundings = {
        names: this.names,
        guesser: this.#guesser,
        said: this.saidOf(table),
        conventions: this.conventions,
        tables: this.#byId,
      };
      return new TableLinks(table, this.given.evidence.get(table.id), {
        ...surroundings,
        isWithheld: (each) => this.standingOf(each)?.kind === 'withheld',
      });
    });
  }

  /** By column. */
  meaningsOf(table: Table): ReadonlyMap<string, Meaning> {
    return remembered(this.#meanings, table, () => {
      const { evidence: all, hasLooseDates } = this.given;
      const [evidence, said, links] = [all.get(table.id), this.saidOf(table), this.linksOf(table)];
      const prefix = sharedColumnPrefix(table, this.names.wordsOf(table));
      const describe = (column: Column): [string, Meaning] => {
        const facts = table.isView ? this.#factsBehindView(column) : (ownOf(evidence?.columns, column.name) ?? {});
        let meaning = inferMeaning({
          table,
          column,
          facts,
          evidence,
          isLink: links.has(column),
          habits: this.#habits,
          hasLooseDates,
        });
        const [first, ...rest] = lowerWords(column.name);
        const isTaken = table.columns.some(({ name }) => lowerWords(name).join() === rest.join());
        if (first === prefix && !isTaken)
          meaning.label = humanise(
            (links.has(column) && rest.length > 1 && rest.at(-1) === 'id' ? rest.slice(0, -1) : rest).join(' '),
          );
        for (const { columns, by } of said) {
          const more = ownOf(columns, column.name);
          const states = more?.states && { states: [...new Set([...more.states, ...(facts.states ?? [])])] };
          if (more) meaning = withFinding(meaning, { ...more, ...states }, `${by.name} does so`);
        }
        return [column.name, meaning];
      };
      return new Map(table.columns.map(describe));
    });
  }

  /** The columns that may hold a secret in some rows. */
  masksOf(table: Table): string[] {
    const facts = this.given.evidence.get(table.id)?.columns;
    return table.columns.flatMap((column) => {
      const key = keyColumnFor(table, column)?.name;
      const isFree = !naturalKey(table).includes(column.name) && !this.linksOf(table).has(column);
      return isFree && (key ?? ownOf(facts, column.name)?.hasSecretRows) ? [column.name] : [];
    });
  }

  /** Views are not sampled, since any read of one may be costly. */
  questionsFor(table: Table): Questions | undefined {
    if (table.isView || this.standingOf(table)?.kind === 'withheld') return undefined;
    return {
      ...this.linksOf(table).questions,
      secrets: table.columns.filter((column) => secretInTable(table, column) ?? keyColumnFor(table, column)),
      lookup: this.conventions.find(({ lookup }) => lookup?.table === table)?.lookup,
    };
  }

  /** A view's column is taken to be the table column of its name. */
  #factsBehindView({ name }: Column): Subject['facts'] {
    this.#secretsByName ??= new Map(
      [...this.given.evidence.values()].flatMap(({ columns }) =>
        Object.entries(columns).flatMap(([each, { secret }]) => (secret ? [[each, secret]] : [])),
      ),
    );
    return { secret: this.#secretsByName.get(name) };
  }
}
