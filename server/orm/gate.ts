import { BadRequestError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { at, remembered, zip } from '../common/lists.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { Dialect } from '../database/dialect.ts';
import { columnOf, tableSql, type Column, type Expression } from '../database/schema.ts';
import { allOf, joinSql, name, sql, type Sql } from '../database/sql.ts';
import { computedField, rollupField, rollupIn } from './derived.ts';
import {
  areUnique,
  findColumn,
  findRelation,
  holdersOfKey,
  isConditional,
  isToMany,
  type Computed,
  type Entity,
  type Relation,
  type RowModifier,
  type TextTemplate,
} from './entity.ts';
import type { Field } from './field.ts';
import { FromClause, joinsSql } from './from-clause.ts';
import { amongValues } from './keys.ts';
import { maskedSql } from './masks.ts';
import { keptBy, restsOnHidden } from './modifiers.ts';
import { formatPath, parsePath, parseTemplate, type Step } from './paths.ts';
import type { Mention, Query } from './query.ts';
import { fullClearance, type Reader, type Snapshot } from './reader.ts';

/** One appearance of an entity in a statement. */
export interface Source {
  entity: Entity;
  alias: string;
  /** How a joined source hangs from the one before it. */
  via?: { owner: Source; relation: Relation };
}

/** What the gates of one description share. */
export interface Passage {
  /** Turns a query's filters into a condition. It is handed in, as filters themselves use the gate. */
  conditionsOf(gate: Gate, query: Query): Sql[];
  /** The computed fields that are being compiled, one inside the other. */
  computing?: Computed[];
  aliases: number;
  parts: number;
}

/**
 * The one way from a name to SQL. It checks that the name exists and that this reader may read it,
 * makes each join once, and lets a table into a statement only with its row restrictions.
 * What is hidden is answered exactly as what does not exist.
 */
export class Gate {
  readonly reader: Reader;
  readonly dialect: Dialect;
  readonly root: Source;
  readonly #passage: Passage;
  readonly #enforced: readonly Query[];
  readonly #joined: Source[] = [];
  /** By source and path. Each is made once, so that to select it and to sort by it is to say the same. */
  readonly #derived = new Map<string, Field>();
  /** Aliases from `select`, which the other directives may use as paths. */
  readonly selectAliases = new Map<string, Field>();
  /** Values that stand in for the root row's own. Its restrictions are still judged on the real ones. */
  overlay: Snapshot | undefined;

  constructor(reader: Reader, entity: Entity, passage: Passage, enforced: readonly Query[] = []) {
    this.reader = reader;
    this.dialect = reader.database.dialect;
    this.#passage = passage;
    this.#enforced = enforced;
    this.root = { entity, alias: this.newAlias() };
  }

  /** A gate for a subquery or a nested relation. */
  open(entity: Entity, enforced?: readonly Query[]): Gate {
    return new Gate(this.reader, entity, this.#passage, enforced);
  }

  newAlias(): string {
    const number = this.#passage.aliases++;
    return number === 0 ? 'a' : `t${number}`;
  }

  /** Counts more parts of the description against its limit. */
  spend(input: Input, parts = 1): void {
    const { descriptionParts } = this.reader.limits;
    this.#passage.parts += parts;
    if (this.#passage.parts <= descriptionParts) return;
    throw input.problem(`A description has at most ${descriptionParts} parts (descriptionParts).`, 'limit');
  }

  /** The same for a path. A table's own columns are free, so that a very wide one still opens. */
  spendOn({ path, input }: Mention): void {
    const [step, ...more] = parsePath(path);
    if (more.length > 0 || !this.#readable(this.root.entity, step?.name ?? '')) this.spend(input);
  }

  conditionsOf(query: Query): Sql[] {
    return this.#passage.conditionsOf(this, query);
  }

  field({ path, input }: Mention): Field {
    // A column whose name holds a dot or a brace needs no quotes where it can be nothing else.
    const isBareName =
      this.#readable(this.root.entity, path) && !findRelation(this.root.entity, path.split('.')[0] ?? '');
    if (isBareName && !path.startsWith('$')) return this.#resolve(this.root, formatPath(path), input, 0);
    const template = parseTemplate(path);
    if (template) {
      this.spend(input, template.filter((piece) => typeof piece !== 'string').length - 1);
      return { shape: 'text', pieces: this.#pieces(this.root, template, input, 0) };
    }
    const isOwnName = findColumn(this.root.entity, path) ?? findRelation(this.root.entity, path);
    return (isOwnName ? undefined : this.selectAliases.get(path)) ?? this.#resolve(this.root, path, input, 0);
  }

  /** A path that starts at this source, and knows nothing of the description's aliases. */
  fieldFrom(source: Source, { path, input }: Mention): Field {
    return this.#resolve(source, path, input, 0);
  }

  /** Whether `use` gets through: for what the server offers by itself, which is dropped rather than refused. */
  permits(use: () => unknown): boolean {
    try {
      use();
      return true;
    } catch (error) {
      if (error instanceof BadRequestError) return false;
      throw error;
    }
  }

  /** The relation at the end of a path, and the source that owns it. */
  relation({ path, input }: Mention, start = this.root): { owner: Source; relation: Relation } {
    const { source, last } = this.#walk(start, path, input);
    return { owner: source, relation: this.#relationOf(source, last, input) };
  }

  /** The source at the end of a path of to-one relations. */
  source({ path, input }: Mention): Source {
    const { source, last } = this.#walk(this.root, path, input);
    return this.#follow(source, last, input);
  }

  /** A column of a source by name, for directives that name columns rather than paths. */
  column(source: Source, input: Input): Expression {
    const column = this.#readable(source.entity, input.text());
    if (column) return columnOf(source.alias, column);
    throw this.#unknown(source.entity, input.text(), input, this.readableColumns(source.entity));
  }

  readableColumns(entity = this.root.entity): Column[] {
    return [...entity.columns.values()].filter((column) => this.reader.clearance.mayRead(entity, column));
  }

  /** Following a relation reveals the columns that it joins on, so those must be readable too. */
  mayFollow(owner: Entity, { type, target, from, to, pivot, modifier, kind }: Relation): boolean {
    const { clearance } = this.reader;
    const mayUse = (entity: Entity, columns: Column[]) => columns.every((column) => clearance.mayRead(entity, column));
    const mayEnter = (entity: Entity, columns: Column[], narrowing: RowModifier | undefined) =>
      clearance.mayBrowse(entity) &&
      mayUse(entity, columns) &&
      !(narrowing && restsOnHidden(this.reader, entity, narrowing));
    const crossesPivot = !pivot || mayEnter(pivot.entity, [...pivot.from, ...pivot.to], pivot.modifier);
    const knowsKind = !kind || mayUse(type === 'belongsTo' ? owner : target, [kind.column]);
    return knowsKind && mayUse(owner, from) && mayEnter(target, to, modifier) && crossesPivot;
  }

  isRestricted(entity: Entity): boolean {
    return this.reader.clearance.restrictions(entity).length > 0;
  }

  /** The root, to stand after FROM or JOIN. */
  table(): Sql {
    const { entity, alias } = this.root;
    const table = this.#table(this.root, this.#enforced);
    const { overlay } = this;
    if (!overlay?.size) return table;
    const columns = [...entity.columns.values()].map((column) => {
      const value = overlay.get(column.name);
      return sql`${value === undefined ? name(alias, column.name) : this.dialect.parameter(column.type, value)} as ${name(column.name)}`;
    });
    return sql`(select ${joinSql(columns)} from ${table}) as ${name(alias)}`;
  }

  /** The joins that these pieces use, and no others, so that a count pays for none that only an order needs. */
  joinsFor(pieces: readonly Sql[]): Sql {
    return joinsSql(this.#joinsBelow(this.root, pieces));
  }

  /** The root with those joins. */
  from(pieces: readonly Sql[]): FromClause {
    return new FromClause(this.table(), this.#joinsBelow(this.root, pieces));
  }

  /** The root, or the source joined straight to it, from which all of a piece's columns hang. */
  branchOf(piece: Sql): Source | undefined {
    const branches = piece.aliases().map((alias) => {
      let source = alias === this.root.alias ? this.root : this.#joined.find((each) => each.alias === alias);
      while (source?.via && source.via.owner !== this.root) source = source.via.owner;
      return source;
    });
    return new Set(branches).size === 1 ? branches[0] : undefined;
  }

  /** A joined source to stand after FROM by itself, with the joins below it that these pieces use. */
  fromBranch(branch: Source, pieces: readonly Sql[]): Sql {
    return new FromClause(this.#table(branch), this.#joinsBelow(branch, pieces));
  }

  /** Equates columns of two sources. A declared relation may pair a number with text. */
  link(oneAlias: string, one: readonly Column[], otherAlias: string, other: readonly Column[]): Sql {
    const pairs = zip(one, other).map(([left, right]) => {
      const sides = [columnOf(oneAlias, left), columnOf(otherAlias, right)] as const;
      const areAlike = (left.type.kind === 'text') === (right.type.kind === 'text');
      return areAlike ? this.dialect.equate(...sides) : joinSql(sides.map(this.dialect.asText), ' = ');
    });
    return allOf(pairs);
  }

  /** What a related row must meet besides having the owner's key. */
  narrowingOf(
    { type, target, modifier, pivot, kind }: Relation,
    aliases: { owner: string; target: string; pivot?: string },
  ): Sql[] {
    const { database } = this.reader;
    const holder = type === 'belongsTo' ? aliases.owner : aliases.target;
    return [
      ...(kind
        ? [
            amongValues(
              this.dialect,
              [columnOf(holder, kind.column)],
              kind.values.map((value) => [value]),
            ),
          ]
        : []),
      ...(modifier ? [keptBy(database, target, aliases.target, modifier)] : []),
      ...(pivot?.modifier && aliases.pivot ? [keptBy(database, pivot.entity, aliases.pivot, pivot.modifier)] : []),
    ];
  }

  #joinsBelow(top: Source, pieces: readonly Sql[]): Sql[] {
    const used = new Set(this.#joined.length > 0 ? joinSql(pieces).aliases() : []);
    const joins: Sql[] = [];
    for (const source of this.#joined.toReversed()) {
      if (source === top || !source.via || !used.has(source.alias)) continue;
      used.add(source.via.owner.alias);
      joins.unshift(sql`left join ${this.#table(source)} on ${this.#joinCondition(source, source.via)}`);
    }
    return joins;
  }

  #table({ entity, alias }: Source, enforced: readonly Query[] = []): Sql {
    const queries = [...this.reader.clearance.restrictions(entity), ...enforced];
    const masks = this.reader.clearance.masks(entity);
    const isRecollated = entity.table.lacksCollations && this.reader.clearance !== fullClearance;
    if (queries.length + masks.length === 0 && !isRecollated) return sql`${tableSql(entity.table)} as ${name(alias)}`;
    // A subquery of its own, so that nothing that the request adds can loosen it or use its joins.
    const limits = { ...this.reader.limits, descriptionParts: Infinity, filterValues: Infinity };
    const parts = this.#passage.parts;
    const inner = new Gate({ ...this.reader, clearance: fullClearance, limits }, entity, this.#passage);
    const condition = allOf(queries.flatMap((query) => inner.conditionsOf(query)));
    this.#passage.parts = parts;
    const columns = joinSql(
      [...entity.columns.values()].map((column) => {
        const mask = masks.find((each) => each.column === column);
        if (mask) return maskedSql(this.dialect, inner.root.alias, mask);
        const value = columnOf(inner.root.alias, column);
        return isRecollated ? sql`${this.dialect.exact(value)} as ${name(column.name)}` : value.sql;
      }),
    );
    return sql`(select ${columns} from ${inner.from([condition])} where ${condition}) as ${name(alias)}`;
  }

  #joinCondition({ entity, alias }: Source, { owner, relation }: NonNullable<Source['via']>): Sql {
    const matching = (target: string) =>
      allOf([
        this.link(owner.alias, relation.from, target, relation.to),
        ...this.narrowingOf(relation, { owner: owner.alias, target }),
      ]);
    if (entity.key.length === 0 || areUnique(entity, relation.to)) return matching(alias);
    // Several rows may match a declared relation. Taking the first keeps the owner from repeating.
    const candidate = { entity, alias: this.newAlias() };
    const keyOf = (keyAlias: string) => joinSql(entity.key.map((column) => name(keyAlias, column.name)));
    return sql`(${keyOf(alias)}) = (select ${keyOf(candidate.alias)} from ${this.#table(candidate)} where ${matching(candidate.alias)} order by ${keyOf(candidate.alias)} limit 1)`;
  }

  #stepsOf(path: string, input: Input): Step[] {
    const steps = parsePath(path);
    const { pathSteps } = this.reader.limits;
    if (steps.length > pathSteps) throw input.problem(`A path has at most ${pathSteps} steps (pathSteps).`, 'limit');
    return steps;
  }

  #walk(start: Source, path: string, input: Input): { source: Source; last: Step } {
    const steps = this.#stepsOf(path, input);
    const source = steps.slice(0, -1).reduce((owner, step) => this.#follow(owner, step, input), start);
    return { source, last: at(steps, -1) };
  }

  #relationOf({ entity }: Source, step: Step, input: Input): Relation {
    const relation = findRelation(entity, step.name);
    if (relation && this.mayFollow(entity, relation)) return relation;
    const columnsWithDots = this.readableColumns(entity).filter((column) => column.name.includes('.'));
    throw this.#unknown(entity, step.name, input, [...this.#openRelations(entity), ...columnsWithDots], 'relation');
  }

  #follow(owner: Source, step: Step, input: Input): Source {
    const relation = this.#relationOf(owner, step, input);
    if (isToMany(relation)) {
      throw input.problem(`${quoted(step.name)} leads to many records. Use "relation" or a pivot filter for it.`);
    }
    const known = this.#joined.find(({ via }) => via?.owner === owner && via.relation === relation);
    if (known) return known;
    const source = { entity: relation.target, alias: this.newAlias(), via: { owner, relation } };
    this.#joined.push(source);
    return source;
  }

  #resolve(start: Source, path: string, input: Input, labelDepth: number): Field {
    const rollup = rollupIn(path);
    if (rollup) {
      this.#stepsOf(path, input);
      return remembered(this.#derived, `${start.alias} ${path}`, () => rollupField(this, start, rollup, input));
    }
    const { source, last } = this.#walk(start, path, input);
    const { entity, alias } = source;
    if (!last.quoted && last.name === '$id') return this.#id(source);
    if (!last.quoted && last.name === '$label') return this.#label(source, input, labelDepth);
    if (!last.quoted && last.name === '$ref') return this.#reference(source, input, labelDepth);
    const column = this.#readable(entity, last.name);
    if (column) {
      const nullable = column.nullable || source !== this.root;
      return { shape: 'column', expression: columnOf(alias, column), nullable, column, source };
    }
    const relation = findRelation(entity, last.name);
    if (relation && this.mayFollow(entity, relation)) {
      return this.#reference(this.#follow(source, last, input), input, labelDepth);
    }
    const computed = this.#computed(source, last.name, input);
    if (computed) return computed;
    throw this.#unknown(entity, last.name, input, [...this.readableColumns(entity), ...this.#openRelations(entity)]);
  }

  /** One that rests on something hidden is hidden. Only a reader who sees everything is told what is wrong with one. */
  #computed(source: Source, fieldName: string, input: Input): Field | undefined {
    const [computed, outer] = [source.entity.computed.get(fieldName), this.#passage.computing ?? []];
    if (!computed) return undefined;
    if (outer.includes(computed)) throw input.problem(`${quoted(fieldName)} is computed from itself.`);
    this.#passage.computing = [...outer, computed];
    try {
      return remembered(this.#derived, `${source.alias} ${formatPath(fieldName)}`, () =>
        computedField(this, source, computed, input),
      );
    } catch (error) {
      if (error instanceof BadRequestError && error.code !== 'limit' && this.reader.clearance !== fullClearance)
        return undefined;
      throw error;
    } finally {
      this.#passage.computing = outer;
    }
  }

  #id({ entity, alias }: Source): Field & { shape: 'id' } {
    return { shape: 'id', key: entity.key.map((column) => columnOf(alias, column)) };
  }

  #reference(source: Source, input: Input, labelDepth: number): Field {
    const { key } = this.#id(source);
    const { owner, relation } = source.via ?? {};
    const canSkipJoin =
      owner && relation?.type === 'belongsTo' && !isConditional(relation) && !this.isRestricted(source.entity);
    const holders = canSkipJoin
      ? holdersOfKey(relation, relation.from)?.map((each) => columnOf(owner.alias, each))
      : key;
    return { shape: 'reference', key, holders: holders ?? key, label: this.#label(source, input, labelDepth), source };
  }

  /** A label that rests on something hidden, or on labels without end, gives way to the key. */
  #label(source: Source, input: Input, depth: number): Field {
    const { label, otherLabels } = source.entity;
    const id = this.#id(source);
    const readable: (string | Field)[][] = [];
    for (const template of depth < 2 ? [label, ...otherLabels] : [])
      this.permits(() => readable.push(this.#pieces(source, template, input, depth + 1)));
    return (readable.length > 0 ? readable : [[id]]).reduceRight<Field>(
      (fallback, pieces) => ({ shape: 'text', pieces, fallback }),
      id,
    );
  }

  #pieces(source: Source, template: TextTemplate, input: Input, labelDepth: number): (string | Field)[] {
    return template.map((piece) =>
      typeof piece === 'string' ? piece : this.#resolve(source, piece.path, input, labelDepth),
    );
  }

  #readable(entity: Entity, columnName: string): Column | undefined {
    const column = findColumn(entity, columnName);
    return column && this.reader.clearance.mayRead(entity, column) ? column : undefined;
  }

  #openRelations(entity: Entity): Relation[] {
    return [...entity.relations.values()].filter((relation) => this.mayFollow(entity, relation));
  }

  #unknown(entity: Entity, wrong: string, input: Input, valid: { name: string }[], what = 'field'): Error {
    const names = valid.map((each) => formatPath(each.name));
    return input.problem(`${entity.name} has no ${what} ${quoted(wrong)}.${suggest(wrong, names)}`, 'unknown_field');
  }
}
