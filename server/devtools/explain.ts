// What was inferred, on what evidence, and how to say otherwise.
import { formatXml } from '../config/xml-writer.ts';
import { element } from '../config/xml.ts';
import type { Area } from '../component/component.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import type { Understanding } from '../inference/understanding.ts';
import { hashSchemes } from '../model/password-hashes.ts';
import type { Entity } from '../orm/entity.ts';
import type { Meaning } from '../orm/meaning.ts';

export interface Conclusion {
  /** A column, or empty for the table itself. */
  column: string;
  subject: string;
  conclusion: string;
  evidence: string;
  /** For fof.user.xml. */
  overrule?: string;
}

const xml = (name: string, attributes: Record<string, string>, text?: string) =>
  formatXml(element(name, attributes, [], text))
    .split('\n')
    .slice(1)
    .join('')
    .trim();
const option = (holder: 'model' | 'view', owner: string, name: string, text: string) =>
  `${xml(holder, { name: owner }).replace(/\/>$/, '>')}<config>${xml('option', { name }, text)}</config></${holder}>`;
const inModel = (model: string, inner: string) =>
  `${xml('model', { name: model }).replace(/\/>$/, '>')}${inner}</model>`;

const schemeName = (hash: string) =>
  Object.keys(hashSchemes).find((name) => hashSchemes[name]?.slice(0, 4) === hash.slice(0, 4)) ?? hash;

/** For each thing that a meaning can say: its subject, its words, and the attribute that takes it back. */
type Facts = { [Key in keyof Meaning]-?: NonNullable<Meaning[Key]> };
type Aspects = {
  [Key in keyof Facts]?: [subject: string, words: (value: Facts[Key]) => string, overrule?: Record<string, string>];
};

const aspects: Aspects = {
  secret: ['secret', (kind) => `is hidden, as a ${kind}`, { secret: '0' }],
  hash: [
    'hash',
    (hash) => (hash === 'none' ? 'is stored as it is typed' : `is hashed like ${schemeName(hash)}`),
    { hash: 'none' },
  ],
  stamp: [
    'stamp',
    ({ on, clock }) =>
      `is set when the row is ${on}, by ${clock === 'database' ? "the database's clock" : `the clock of ${clock?.zone ?? 'UTC'}`}`,
    { stamp: '0' },
  ],
  utcOf: ['stamp', ({ column }) => `follows ${column}, in UTC`, { stamp: '0' }],
  generate: ['key', (form) => `is generated: ${form}`, { generate: '0' }],
  fromKey: ['key', (text) => `is filled in as ${text}`, { generate: '0' }],
  initial: ['default', (value) => `starts as ${JSON.stringify(value)}`],
  emptyText: [
    'empty text',
    (kind) => (kind === 'usual' ? 'is empty where it is left out' : 'may be left empty on the form'),
  ],
  isLockVersion: ['lock version', () => 'goes up with each change', { lockVersion: '0' }],
  isTrash: ['trash', () => 'puts a row in the trash', { trash: '0' }],
  namesTheirUser: ['relation', () => 'is never stamped with a Backdesk user', { relation: '0' }],
  dateForm: ['date form', (form) => `is written as ${form}`],
  states: ['list', (states) => `offers ${states.join(', ') || 'the values that it has'}`, { choices: '0' }],
  isFlag: ['flag', () => 'is a switch', { type: 'integer' }],
};

function describe<Key extends keyof Facts>(
  meaning: { [Each in keyof Facts]?: Facts[Each] | null },
  key: Key,
): { subject: string; conclusion: string; overrule?: Record<string, string> } | undefined {
  const value: Facts[Key] | null | undefined = meaning[key];
  const aspect: Aspects[Key] = aspects[key];
  return aspect && value !== undefined && value !== null && value !== false
    ? { subject: aspect[0], conclusion: aspect[1](value), overrule: aspect[2] }
    : undefined;
}

const isAspect = (key: string): key is keyof Meaning => Object.hasOwn(aspects, key);

function ofColumns({ name: model, meanings, masks }: Entity): Conclusion[] {
  const columnXml = (name: string, attributes: Record<string, string>) =>
    inModel(model, xml('column', { name, ...attributes }));
  return [
    ...[...meanings].flatMap(([column, meaning]) =>
      Object.keys(meaning)
        .filter(isAspect)
        .flatMap((key): Conclusion[] => {
          const found = describe(meaning, key);
          return found
            ? [
                {
                  column,
                  ...found,
                  evidence: meaning.why?.[key] ?? 'its values',
                  overrule: found.overrule && columnXml(column, found.overrule),
                },
              ]
            : [];
        }),
    ),
    ...masks.map(({ column, key }) => ({
      column: column.name,
      subject: 'secret',
      conclusion: 'is masked in the rows that hold a secret',
      evidence: key ? `${key.name} names each value` : 'some of its values look secret',
      overrule: columnXml(column.name, { secret: '0' }),
    })),
  ];
}

function ofLinks(entity: Entity, understanding: Understanding): Conclusion[] {
  const { name: model, table } = entity;
  const { suggested, refuted } = understanding.linksOf(table);
  const links = [...entity.relations.values()].filter(({ type }) => type === 'belongsTo');
  const isOpen = (column: string) => !links.some(({ from }) => from[0]?.name === column);
  const declaring = (column: string, target: string) =>
    inModel(
      model,
      xml('relation', { name: `${column}_record`, type: 'belongsTo', foreignModelClass: target, localKey: column }),
    );
  return [
    ...links.flatMap(({ name, from: [column], target, guess }) =>
      guess && column
        ? [
            {
              column: column.name,
              subject: 'relation',
              conclusion: `refers to ${target.name}, as ${name}`,
              evidence: guess,
              overrule: inModel(model, xml('column', { name: column.name, relation: '0' })),
            },
          ]
        : [],
    ),
    ...suggested
      .filter(({ column }) => isOpen(column.name))
      .map(({ column, target, reason }) => ({
        column: column.name,
        subject: 'suggestion',
        conclusion: `might refer to ${target.id}`,
        evidence: reason,
        overrule: declaring(column.name, target.id),
      })),
    ...refuted.flatMap(({ column, table: target, why }) =>
      target && isOpen(column)
        ? [
            {
              column,
              subject: 'relation',
              conclusion: `does not refer to ${target}`,
              evidence: why,
              overrule: declaring(column, target),
            },
          ]
        : [],
    ),
  ];
}

export function explainView(
  { name, model: { entity }, place }: ViewDefinition,
  understanding: Understanding,
): Conclusion[] {
  if (!entity) return [];
  const template = [entity.label, ...entity.otherLabels].map((pieces) =>
    pieces.map((piece) => (typeof piece === 'string' ? piece : `{${piece.path}}`)).join(''),
  );
  const why = understanding.standingOf(entity.table)?.why;
  const standing = place.isLeftOut
    ? 'is left out of the navigation'
    : place.isTucked
      ? 'is tucked away'
      : place.folder && `is in the folder ${place.folder}`;
  const whereabouts = standing
    ? [
        {
          conclusion: standing,
          evidence: why ?? (place.isTucked ? 'it is a pivot' : 'its name and relations'),
          overrule: place.isLeftOut ? option('view', name, 'listed', '1') : option('view', name, 'folder', 'Any name'),
        },
      ]
    : [];
  return [
    {
      column: '',
      subject: 'title',
      conclusion: `a record is called ${template.join(', or else ')}`,
      evidence: "its columns' names and values",
      overrule: option('model', entity.name, 'label', template[0] ?? ''),
    },
    ...whereabouts.map((each) => ({ column: '', subject: 'navigation', ...each })),
    ...ofColumns(entity),
    ...ofLinks(entity, understanding),
  ];
}

/** The tables that have no view, and why. */
export function withheldTables({ entities }: Area, understanding: Understanding): (Conclusion & { table: string })[] {
  return understanding.given.tables.flatMap((table) => {
    const standing = understanding.standingOf(table);
    const isServed = entities.get(table.name.toLowerCase())?.some((entity) => entity.table === table);
    return standing?.kind === 'withheld' && !isServed
      ? [
          {
            table: table.id,
            column: '',
            subject: 'navigation',
            conclusion: 'is not served',
            evidence: standing.why,
            overrule: xml('model', { name: table.id }),
          },
        ]
      : [];
  });
}

/** One line, for the start. */
export function summaryOfInference(area: Area, understanding: Understanding): string {
  const entities = [...area.entities.values()].flat();
  const sum = (count: (entity: Entity) => number) => entities.reduce((total, entity) => total + count(entity), 0);
  const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const names = understanding.conventions.map(({ name }) => name.replace(/^The/, 'the'));
  const relations = sum(
    (entity) => [...entity.relations.values()].filter(({ type, guess }) => guess && type === 'belongsTo').length,
  );
  const withheld = withheldTables(area, understanding).length;
  const parts = [
    `${counted(
      sum(({ secrets }) => secrets.size),
      'secret column',
    )} hidden`,
    `${counted(relations, 'relation')} inferred`,
    ...(withheld > 0 ? [`${counted(withheld, 'table')} not served`] : []),
  ];
  return `${names.length > 0 ? `Recognised ${names.join(' and ')}` : 'No framework recognised'}: ${parts.join(', ')}. "backdesk explain" says why.`;
}
