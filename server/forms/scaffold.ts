import { humanise } from '../common/naming.ts';
import { element, type XmlElement } from '../config/xml.ts';
import { isDated, isNumeric, type Column } from '../database/schema.ts';
import { isNamedLikePassword } from '../inference/secrets.ts';
import { fofStampsOf, needsValue } from '../model/filling.ts';
import { isRequired } from '../model/storing.ts';
import { areUnique, isConditional, meaningOf, relationOfColumn, type Entity, type Relation } from '../orm/entity.ts';
import { namedModifiers } from '../orm/modifiers.ts';
import { formatPath } from '../orm/paths.ts';
import { gridColumnsOf, isState, isUpkept, newestFirstBy, playsRole, sectionsOf } from './arrangement.ts';
import { isOffered } from './controls.ts';

const MANY_RELATIONS = 20;
const MOST_LISTS = 6;

const typesByName: [RegExp, string][] = [
  [/^e_?mail(_?address)?$/i, 'Email'],
  [/^(url|link|href|website|homepage)$/i, 'Url'],
  [/^(introtext|fulltext|html|\w+_html)$/i, 'Editor'],
  [/(^|_)(image|photo|picture|avatar|logo|thumbnail)(_?path)?$/i, 'Media'],
  [/^(attachment|\w+_file|file_?path)$/i, 'File'],
  [/(^|_)colou?r$/i, 'Color'],
  [/^(tags|keywords)$/i, 'Tag'],
];

export function isBookkeeping(entity: Entity, column: Column): boolean {
  const { tree } = entity;
  const isEdge =
    tree?.kind === 'nested' &&
    (column === tree.left || column === tree.right || playsRole(entity, column, 'level', 'hash'));
  return isEdge || playsRole(entity, column, 'locked_on', 'locked_by', 'asset_id');
}

export function fieldOf(entity: Entity, column: Column): XmlElement {
  const byName =
    column.type.kind === 'text' ? typesByName.find(([pattern]) => pattern.test(column.name))?.[1] : undefined;
  const type = isState(entity, column) ? 'Published' : relationOfColumn(entity, column) ? undefined : byName;
  // Its name is no proof that a column holds only #rrggbb.
  return element('field', { name: formatPath(column.name), type, ...(type === 'Color' && { any_text: '1' }) });
}

const relationsOf = (entity: Entity, type: Relation['type']) =>
  [...entity.relations.values()].filter((relation) => relation.type === type && !relation.kind);
const wideKeys = (entity: Entity) => relationsOf(entity, 'belongsTo').filter(({ from }) => from.length > 1);
const relationField = ({ name }: Relation) => element('field', { name: formatPath(name), type: 'Relation' });

export function filterTypeOf(entity: Entity, column: Column): string | undefined {
  const { type } = column;
  if (isState(entity, column)) return 'Published';
  if (relationOfColumn(entity, column) || type.kind === 'enum' || type.kind === 'boolean' || type.kind === 'text')
    return 'Multi';
  if (isDated(type)) return 'Period';
  if (isNumeric(type) || type.kind === 'time') return 'Range';
  return type.kind === 'uuid' ? 'Equals' : undefined;
}

function filterHeaders(entity: Entity, columns: Column[], shown: Column[]): XmlElement[] {
  const header = (name: string, type: string | undefined, more: XmlElement['attributes'] = {}) =>
    element('header', { name, type, onlyFilter: '1', ...more });
  const ofColumns = columns.flatMap((column) => {
    const [name, type] = [formatPath(column.name), filterTypeOf(entity, column)];
    const isLink = relationOfColumn(entity, column) !== undefined;
    // A search across a join can use no index of the table's own.
    const isQuick = entity.table.size !== 'large' && !entity.table.searchIndexed?.length;
    const isSearched = isLink
      ? isQuick && shown.includes(column)
      : ['text', 'uuid'].includes(column.type.kind) || (entity.key.length === 1 && entity.key[0] === column);
    const isLabel = entity.label.some((piece) => typeof piece !== 'string' && piece.path === name);
    const repeats = (type === 'Multi' || type === 'Published') && !areUnique(entity, [column]) && (isLink || !isLabel);
    return [
      ...(isSearched ? [header(name, 'Searchable')] : []),
      ...(type ? [header(name, type, { groupable: repeats ? '1' : undefined })] : []),
    ];
  });
  const further = relationsOf(entity, 'belongsTo').flatMap((first) =>
    relationsOf(first.target, 'belongsTo')
      .filter(
        ({ target }) =>
          target !== entity && target !== first.target && !(first.guess && entity.relations.size > MANY_RELATIONS),
      )
      .map((second) => {
        const isTaken = entity.relations.has(second.name);
        return header(formatPath(first.name, second.name), 'Multi', {
          groupable: '1',
          label: isTaken ? humanise(`${first.name} ${second.name}`) : undefined,
        });
      }),
  );
  return [
    ...ofColumns,
    ...wideKeys(entity).map(({ name }) => header(formatPath(name), 'Multi', { groupable: '1' })),
    ...further,
    ...Object.keys(namedModifiers(entity)).map((name) => header(name, 'Modifier')),
    ...relationsOf(entity, 'belongsToMany').map(({ name }) => header(formatPath(name), 'Pivot')),
  ];
}

function browseForm(entity: Entity): XmlElement {
  const columns = [...entity.columns.values()].filter(
    (column) => !entity.secrets.has(column.name) && !isBookkeeping(entity, column),
  );
  const isLabel = ({ name }: Column) =>
    entity.label.some((piece) => typeof piece !== 'string' && piece.path === formatPath(name));
  const shown = gridColumnsOf(entity, columns);
  const opener = shown.find((column) => isLabel(column) && !relationOfColumn(entity, column));
  const fields = [
    ...shown.map((column) =>
      element('field', { ...fieldOf(entity, column).attributes, opens: column === opener ? '1' : undefined }),
    ),
    ...wideKeys(entity).map(relationField),
  ];
  const headers = [
    ...fields.map(({ attributes }) => element('header', { name: attributes.name })),
    ...filterHeaders(entity, columns, shown),
  ];
  const newest = newestFirstBy(entity);
  return element('form', { type: 'browse' }, [
    ...(newest
      ? [
          element('orm', {}, [
            element('order', {}, [element('by', { path: formatPath(newest.name), direction: 'DESC' })]),
          ]),
        ]
      : []),
    element('headerset', {}, headers),
    element('fieldset', { name: 'items' }, fields),
  ]);
}

function editForm(entity: Entity, extraFields: string[]): XmlElement {
  const { tree, application } = entity;
  // Its class makes the stored secrets from an input of its own.
  const takesPassword = [...(application?.inputs.keys() ?? [])].some(isNamedLikePassword);
  const columns = [...entity.columns.values()].filter(
    (column) =>
      !isBookkeeping(entity, column) &&
      !playsRole(entity, column, 'ordering') &&
      !(takesPassword && meaningOf(entity, column).secret === 'password') &&
      isOffered(entity, column) &&
      (!fofStampsOf(entity).includes(column) || (isRequired(column) && column.type.kind === 'text')),
  );
  const inputOf = (column: Column) => {
    const field = fieldOf(entity, column);
    const isHashed = application !== undefined || (meaningOf(entity, column).hash ?? 'none') !== 'none';
    return entity.secrets.has(column.name)
      ? element('field', {
          ...field.attributes,
          type: 'Password',
          description: isHashed ? undefined : 'Stored exactly as you type it.',
        })
      : field;
  };
  // A link whose pivot row needs values of its own is added in the pivot's view.
  const links = relationsOf(entity, 'belongsToMany').filter(({ pivot }) =>
    [...(pivot?.entity.columns.values() ?? [])].every(
      (column) =>
        (pivot && !needsValue(pivot.entity, column)) || pivot?.from.includes(column) || pivot?.to.includes(column),
    ),
  );
  const parent = tree?.kind === 'nested' && !tree.parent ? [element('field', { name: '$parent' })] : [];
  const extras = extraFields.filter((name) => !entity.columns.has(name)).map((name) => element('field', { name }));
  // A record that dozens of tables point at has them on its own page, and not in its form.
  const fewOf = (relations: Relation[]) =>
    relations.length > MOST_LISTS ? relations.filter(({ guess }) => !guess) : relations;
  const isPlainLink = ({ guess, pivot }: Relation) =>
    !guess ||
    !pivot ||
    [...pivot.entity.columns.values()].filter((column) => !isUpkept(pivot.entity, column) && !column.autoIncrement)
      .length <= 3;
  const related = [
    ...fewOf(links.filter(isPlainLink)),
    ...fewOf(relationsOf(entity, 'hasMany').filter((each) => !isConditional(each))),
  ].map(relationField);
  return element('form', {}, fieldsetsFor(entity, columns, inputOf, parent, [...extras, ...related]));
}

function fieldsetsFor(
  entity: Entity,
  columns: Column[],
  field: (column: Column) => XmlElement,
  first: XmlElement[],
  last: XmlElement[],
): XmlElement[] {
  const { main, rare, upkept } = sectionsOf(entity, columns);
  const folded = (name: string, label: string, own: Column[]) =>
    own.length > 0 ? [element('fieldset', { name, label, folded: '1' }, own.map(field))] : [];
  return [
    element('fieldset', { name: 'details' }, [...first, ...main.map(field), ...last]),
    ...folded('more', 'More fields', rare),
    ...folded('bookkeeping', 'Bookkeeping', upkept),
  ];
}

function readForm(entity: Entity): XmlElement {
  const columns = [...entity.columns.values()].filter(
    (column) => !entity.secrets.has(column.name) && !isBookkeeping(entity, column),
  );
  const related = [...wideKeys(entity), ...relationsOf(entity, 'belongsToMany')].map(relationField);
  return element(
    'form',
    { type: 'read' },
    fieldsetsFor(entity, columns, (column) => fieldOf(entity, column), [], related),
  );
}

/** The forms that a table gets when it has none, as the XML that one could have written. */
export const scaffolds = { browse: browseForm, edit: editForm, read: readForm };

export type FormKind = keyof typeof scaffolds;
