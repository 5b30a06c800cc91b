import { existsSync } from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../shared/values.ts';
import { messageOf } from '../common/errors.ts';
import { filesIn } from '../common/files.ts';
import type { Limits } from '../common/limits.ts';
import type { Manifest } from '../component/manifest.ts';
import { FileError } from '../config/diagnostics.ts';
import { readTextFile } from '../config/text-file.ts';
import { childOf, childrenOf, isOn, readXmlFile, type XmlElement } from '../config/xml.ts';
import type { Database } from '../database/database.ts';
import { refusalOf } from '../database/refusals.ts';
import type { Table } from '../database/schema.ts';
import { splitStatements, withPrefix } from '../database/scripts.ts';
import type { Sql } from '../database/sql.ts';
import { within } from './package.ts';
import type { Warn } from './placing.ts';
import { compareVersions } from './versions.ts';

const operators: Record<string, (sofar: boolean, next: boolean) => boolean> = {
  and: (sofar, next) => sofar && next,
  not: (sofar, next) => sofar && !next,
  or: (sofar, next) => sofar || next,
  maybe: (sofar, next) => sofar || next,
  xor: (sofar, next) => sofar !== next,
  nor: (sofar, next) => !(sofar || next),
};

const reasonOf = (error: unknown) =>
  isRecord(error) && typeof error.sqlMessage === 'string'
    ? error.sqlMessage
    : (messageOf(error).split(' - ').at(-1) ?? '');
const plainType = (type: string) => type.toLowerCase().replace(/\s+/g, '');

/** Runs a package's SQL, and remembers each statement that took effect: DDL cannot always be rolled back. */
export class SchemaRunner {
  readonly applied: string[] = [];
  readonly #onStep: ((step: string) => void) | undefined;
  /** The drivers that the package has SQL for, whether or not ours is among them. */
  readonly offered = new Set<string>();
  hasOurs = false;
  readonly #database: Database;
  readonly #prefix: string;
  readonly #limits: Limits;
  readonly #warn: Warn;
  #tables: Table[] | undefined;

  constructor(
    database: Database,
    { prefix, limits }: { prefix: string; limits: Limits },
    warn: Warn,
    onStep?: (step: string) => void,
  ) {
    this.#onStep = onStep;
    this.#database = database;
    this.#prefix = prefix;
    this.#limits = limits;
    this.#warn = warn;
  }

  /** Read again after each statement, so that a table made by one action exists for the next. */
  async tables(): Promise<Table[]> {
    return (this.#tables ??= (await this.#database.introspect()).tables);
  }

  /** The first schema XML in the folder that is for this database. */
  findXml(folder: string): XmlElement | undefined {
    const schemas = filesIn(folder)
      .filter((file) => file.endsWith('.xml'))
      .map((file) => readXmlFile(path.join(folder, file), this.#limits));
    const ours = schemas.filter(
      (schema) =>
        childrenOf(childOf(childOf(schema, 'meta'), 'drivers'), 'driver').filter(({ text }) => this.#isOurs(text))
          .length > 0,
    );
    this.hasOurs ||= ours.length > 0;
    return ours[0];
  }

  /** The manifest's plain SQL files for this database. */
  findFiles({ root }: Manifest, backend: string, section: 'install' | 'uninstall'): string[] {
    const listed = childrenOf(childOf(childOf(root, section), 'sql'), 'file').filter(({ attributes }) =>
      this.#isOurs(attributes.driver ?? ''),
    );
    const files = [...new Set(listed.map(({ text, at }) => within(backend, text, at)))];
    for (const file of files.filter((each) => !existsSync(each)))
      this.#warn(`The manifest names ${path.relative(backend, file)}, which is not in the package.`);
    this.hasOurs ||= files.some(existsSync);
    return files.filter(existsSync);
  }

  /** The files of `update/schemas` that are named for a version after the installed one. */
  findUpdates({ root, version }: Manifest, backend: string, installed: string): string[] {
    const folder = childrenOf(childOf(childOf(root, 'update'), 'schemas'), 'schemapath').find(({ attributes }) =>
      this.#isOurs(attributes.type ?? ''),
    );
    const files = folder
      ? filesIn(within(backend, folder.text, folder.at)).filter((file) => file.endsWith('.sql'))
      : [];
    const versionOf = (file: string) => file.replace(/(-\d{4}-\d\d-\d\d)?\.sql$/, '');
    return files
      .filter(
        (file) =>
          compareVersions(versionOf(file), installed) > 0 &&
          compareVersions(versionOf(file), version ?? installed) <= 0,
      )
      .toSorted((one, other) => compareVersions(versionOf(one), versionOf(other)))
      .map((file) => path.join(backend, folder?.text ?? '', file));
  }

  /** An error here ends the install, as it does in Joomla. */
  async runFile(file: string): Promise<void> {
    for (const statement of this.#statements(readTextFile(file, this.#limits.archiveBytes), true)) {
      await this.#apply(statement).catch((error: unknown) => {
        throw new FileError({ file }, `${reasonOf(error)}, in: ${statement.split('\n')[0]}`);
      });
    }
  }

  /** FOF passes over every error here, so real files hold SQL that has never worked. Each is a warning. */
  async runXml(schema: XmlElement): Promise<void> {
    const upgradesText = isOn(childOf(childOf(schema, 'meta'), 'autocollation')?.text, true);
    for (const action of childrenOf(childOf(schema, 'sql'), 'action')) {
      const table = action.attributes.table?.replaceAll('#__', this.#prefix);
      if (!table || !(await this.#isDue(action, table))) continue;
      for (const query of childrenOf(action, 'query')) {
        for (const statement of this.#statements(query.text, upgradesText)) {
          await this.#apply(statement).catch((error: unknown) => {
            if (refusalOf(this.#database.dialect, error)?.reason === 'away') throw error;
            this.#warn(`This SQL was passed over: ${reasonOf(error)}`, query.at);
          });
        }
      }
    }
  }

  /** Scripts that were translated from MySQL insert rows with their ids, and expect the next id to follow. */
  async advanceCounters(): Promise<void> {
    const inserts = this.applied.filter((statement) => /^\s*insert\b/i.test(statement));
    for (const table of (await this.tables()).filter(({ name }) => inserts.some((each) => each.includes(name)))) {
      for (const column of table.columns.filter(({ autoIncrement }) => autoIncrement)) {
        const advance = this.#database.dialect.scripts.advanceCounter?.(table, column.name);
        if (advance) await this.#database.execute(advance);
      }
    }
  }

  #isOurs(driver: string): boolean {
    const name = driver.trim().toLowerCase();
    if (name) this.offered.add(name);
    return (
      name !== '' && this.#database.dialect.scripts.drivers.some((ours) => ours.startsWith(name) || ours.endsWith(name))
    );
  }

  #statements(script: string, upgradesText: boolean): string[] {
    const { scripts } = this.#database.dialect;
    return splitStatements(script, scripts.backslashEscapes).map((each) =>
      withPrefix(upgradesText ? scripts.withFullUnicode(each) : each, this.#prefix),
    );
  }

  async #apply(statement: string): Promise<void> {
    this.#onStep?.(`Statement ${this.applied.length + 1}: ${statement.slice(0, 200)}`);
    await this.#database.runScript(statement);
    this.applied.push(statement);
    this.#tables = undefined;
  }

  async #isDue(action: XmlElement, table: string): Promise<boolean> {
    let isDue = true;
    for (const condition of childrenOf(action, 'condition')) {
      const { operator = 'and' } = condition.attributes;
      isDue =
        (Object.hasOwn(operators, operator) ? operators[operator] : operators.and)?.(
          isDue,
          await this.#holds(condition, table),
        ) ?? false;
    }
    return isDue;
  }

  async #holds({ attributes, text, at }: XmlElement, tableName: string): Promise<boolean> {
    const { type = '', value = '', coltype = '' } = attributes;
    const { scripts } = this.#database.dialect;
    const firstValue = ([row = {}]: Record<string, unknown>[]) => {
      const [first] = Object.values(row);
      return typeof first === 'boolean'
        ? String(Number(first))
        : ['string', 'number', 'bigint'].includes(typeof first)
          ? String(first)
          : '';
    };
    const ask = async (probe: Sql | undefined) => (probe ? firstValue(await this.#database.execute(probe)) : '');
    if (type === 'true') return true;
    if (type === 'type')
      return coltype !== '' && plainType(await ask(scripts.declaredType(tableName, value))) === plainType(coltype);
    if (type === 'index') return (await ask(scripts.hasIndex(tableName, value))) !== '';
    if (type === 'utf8mb4upgrade') return (await ask(scripts.lacksFullUnicode(tableName, value))) !== '';
    if (type === 'equals') {
      // These queries look tables up by name, so the prefix goes into text literals too.
      const found = await this.#database
        .runScript(text.replaceAll('#__', this.#prefix))
        .then(firstValue, () => undefined);
      return (
        found !== undefined && (found === value || (found !== '' && value !== '' && Number(found) === Number(value)))
      );
    }
    if (type !== 'missing') this.#warn(`The condition type "${type}" is not known, and never holds.`, at);
    const table = (await this.tables()).find(({ id }) => id === tableName);
    return (
      type === 'missing' &&
      (value === '' ? !table : !table?.columns.some(({ name }) => name.toLowerCase() === value.toLowerCase()))
    );
  }
}
