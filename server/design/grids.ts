// How a grid opens for everybody: its columns, order, grouping and filters.
import { aggregateFunctions } from '../../shared/description.ts';
import type { ColumnMeta } from '../../shared/metadata.ts';
import { ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { childOf, descendantsOf, element, type XmlElement } from '../config/xml.ts';
import { formContextOf } from '../controller/form-contexts.ts';
import { compileBrowseForm, type BrowseForm } from '../forms/browse-form.ts';
import { cellOf } from '../forms/cells.ts';
import { columnAt, withColumnFields } from '../forms/column-fields.ts';
import type { FormContext } from '../forms/form-context.ts';
import { fieldOf } from '../forms/scaffold.ts';
import { useOf } from '../forms/subjects.ts';
import { stateLines, type Draft } from './draft.ts';
import { changeForm, differing, formWith, movesOf } from './forms.ts';
import type { Subject } from './workshop.ts';

const USUAL_PAGE_SIZE = 20;

const textsIn = (input: Input) => [...new Set(input.list().map((each) => each.text()))];

export function assertIsField(context: FormContext, path: string): void {
  if (!useOf(context, element('field', { name: path })))
    throw new ValidationError(`There is no field ${quoted(path)}.`);
}

/** The name that the form has for each of its columns, by the path that the column shows. */
async function namesByPath(context: FormContext, form: XmlElement): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const field of descendantsOf(form).filter(({ name }) => name === 'field')) {
    const cell = await cellOf(context, field);
    if (cell && !names.has(cell.name)) names.set(cell.name, field.attributes.name ?? cell.name);
  }
  return names;
}

const looksOf = ({ hidden, pinned, total }: Partial<ColumnMeta> = {}) => ({
  hidden: hidden ? '1' : '0',
  pinned: pinned ? '1' : '0',
  total: total ?? '',
});

function columnChanges(
  { entity }: Subject,
  present: ColumnMeta[],
  names: Map<string, string>,
  grid: Input,
): XmlElement[] {
  const [shown, pinned] = [textsIn(grid.at('columns')), textsIn(grid.at('pinned'))];
  const totals = new Map(
    grid
      .at('totals')
      .list()
      .map((each) => [each.at('path').text(), each.at('name').oneOf(aggregateFunctions)]),
  );
  if (shown.length === 0) throw grid.at('columns').problem('Show at least one column.');
  const nameOf = (path: string | undefined) => path && (names.get(path) ?? path);
  const moves = movesOf(
    present.map(({ name }) => name),
    shown,
  );
  return [...new Set([...shown, ...present.map(({ name }) => name)])].flatMap((path, index) => {
    const [was, move, own] = [present.find(({ name }) => name === path), moves.get(path), columnAt(entity, path)];
    const place =
      move &&
      (move.before === undefined ? was && { after: nameOf(shown[index - 1]) } : { before: nameOf(move.before) });
    const looks = differing(
      looksOf(was),
      looksOf({ hidden: !shown.includes(path), pinned: pinned.includes(path), total: totals.get(path) }),
    );
    const type = was || !own ? undefined : fieldOf(own.entity, own.column).attributes.type;
    return (move ?? Object.keys(looks).length > 0)
      ? [element('field', { name: nameOf(path), type, ...looks, ...place })]
      : [];
  });
}

function queryChanges({ query }: BrowseForm, grid: Input): XmlElement[] {
  const order = grid
    .at('sort')
    .list()
    .map((term) => ({ [term.at('path').text()]: term.at('direction').oneOf(['ASC', 'DESC']) }));
  const groupOrder = textsIn(grid.at('groupBy')).map(
    (path) => query.groupOrder.find((term) => path in term) ?? { [path]: 'ASC' },
  );
  const limit = grid.at('pageSize').blank ? USUAL_PAGE_SIZE : grid.at('pageSize').wholeNumber();
  const ordering = (name: 'order' | 'groupOrder', terms: Record<string, string>[]) =>
    JSON.stringify(terms) === JSON.stringify(query[name])
      ? []
      : [
          element(
            name,
            {},
            terms.flatMap(Object.entries).map(([path, direction]) => element('by', { path, direction })),
          ),
        ];
  const directives = [
    ...ordering('groupOrder', groupOrder),
    ...ordering('order', order),
    ...(limit === (query.pagination?.limit ?? USUAL_PAGE_SIZE)
      ? []
      : [element('pagination', { limit: String(limit) })]),
  ];
  return directives.length > 0 ? [element('orm', {}, directives)] : [];
}

export async function editGrid(draft: Draft, subject: Subject, edit: Input): Promise<string> {
  const grid = edit.at('grid').allowing(['columns', 'pinned', 'totals', 'sort', 'groupBy', 'pageSize', 'filters']);
  const context = { ...formContextOf(subject.controller, 'some'), diagnostics: new Diagnostics() };
  const below = withColumnFields(subject.entity, formWith(subject, 'browse', 'files') ?? element('form', {}), 'browse');
  const [present, names] = [await compileBrowseForm(context, below), await namesByPath(context, below)];
  for (const path of textsIn(grid.at('columns')).filter((each) => !names.has(each))) assertIsField(context, path);
  const filters = stateLines(grid.at('filters'));
  changeForm(draft, subject, 'browse', (form) => {
    form.children = [
      ...queryChanges(present, grid),
      ...(filters === (childOf(below, 'filters')?.text ?? '') ? [] : [element('filters', {}, [], filters)]),
      ...columnChanges(subject, present.columns, names, grid),
    ];
  });
  return `Set how the grid of ${subject.view.name} opens.`;
}
