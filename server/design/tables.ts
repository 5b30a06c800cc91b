// What a table is called and how it is found, and all of its design for the screen.
import { iconNames, type TableDesign } from '../../shared/design.ts';
import type { Input } from '../common/input.ts';
import { commaList, sameMembers, uniqueBy } from '../common/lists.ts';
import type { PieceName } from '../config/design-layer.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import type { Settings } from '../config/fof-settings.ts';
import { element } from '../config/xml.ts';
import { formContextOf, formOf } from '../controller/form-contexts.ts';
import { wireKind } from '../database/schema.ts';
import { compileBrowseForm } from '../forms/browse-form.ts';
import { withColumnFields } from '../forms/column-fields.ts';
import { fieldsUnder } from '../forms/field-catalogue.ts';
import { areUnique } from '../orm/entity.ts';
import { parseTemplate } from '../orm/paths.ts';
import { titleOf } from '../screens/titles.ts';
import { assertReadsOptions, inModel, inView, lineIn, modelInFiles, viewInFiles, type Draft } from './draft.ts';
import { computedOfSubject } from './computed.ts';
import { fieldsOfSubject } from './fields.ts';
import { changeForm, formWith } from './forms.ts';
import { assertIsField } from './grids.ts';
import { layoutOf } from './layouts.ts';
import type { Subject } from './workshop.ts';

const contextOf = ({ controller }: Subject) => ({
  ...formContextOf(controller, 'some'),
  diagnostics: new Diagnostics(),
});

/** All that its toolbars could show, but for those without which a form could be neither saved nor left. */
function buttonsOf({ controller: { container }, view }: Subject): TableDesign['buttons'] {
  const options = new Map([...view.settings.options].filter(([name]) => name !== 'hiddenButtons'));
  const toolbar = new view.toolbar(container, { ...view, settings: { ...view.settings, options } });
  const buttons = (['browse', 'read', 'edit'] as const).flatMap((screen) => toolbar.buttons(screen));
  const optional = buttons.filter(({ task, action }) => task !== '' && action !== 'save' && action !== 'cancel');
  return uniqueBy(optional, ({ task }) => task).map(({ task, label }) => ({ task, label }));
}

export async function tableDesignOf(subject: Subject, revision: number): Promise<TableDesign> {
  const { component, view, entity, controller } = subject;
  const { wording } = controller.container;
  const [context, option] = [contextOf(subject), (name: string) => view.settings.options.get(name)?.text ?? ''];
  const searched = Object.keys((await compileBrowseForm(context, formOf(controller, 'browse'))).searchOn);
  const offered = (await fieldsUnder(context, '')).filter(
    ({ filter }) => filter?.type !== 'pivot' && !/^(binary|json|array)$/.test(filter?.kind ?? 'json'),
  );
  const searchable = [
    ...offered.map(({ column, title }) => ({ path: column.name, title })),
    ...searched.map((path) => ({ path, title: path })),
  ];
  return {
    revision,
    title: titleOf(view, wording),
    settings: {
      title: wording.optional(option('title')) ?? '',
      icon: option('icon'),
      recordTitle:
        component.xml.all.model((name) => component.models.find(name) === view.model).options.get('label')?.text ?? '',
      searched,
      hiddenButtons: commaList(option('hiddenButtons')),
    },
    searchable: uniqueBy(searchable, ({ path }) => path),
    buttons: buttonsOf(subject),
    fields: fieldsOfSubject(subject),
    computed: computedOfSubject(subject),
    linkable: [...entity.columns.values()]
      .filter((column) => (entity.key.length > 0 || areUnique(entity, [column])) && !entity.secrets.has(column.name))
      .toSorted((one, other) => Number(areUnique(entity, [other])) - Number(areUnique(entity, [one])))
      .map(({ name, type }) => ({ name, kind: wireKind(type) })),
    layouts: { edit: layoutOf(subject, 'edit'), read: layoutOf(subject, 'read') },
  };
}

async function setSearched(draft: Draft, subject: Subject, paths: string[]): Promise<void> {
  const context = contextOf(subject);
  for (const path of paths) assertIsField(context, path);
  const below = withColumnFields(subject.entity, formWith(subject, 'browse', 'files') ?? element('form', {}), 'browse');
  const isUsual = sameMembers(Object.keys((await compileBrowseForm(context, below)).searchOn), paths);
  changeForm(draft, subject, 'browse', ({ attributes }) => {
    if (isUsual) delete attributes.search;
    else attributes.search = paths.join(', ');
  });
}

export async function editTable(draft: Draft, subject: Subject, edit: Input): Promise<string> {
  const settings = edit.at('settings').allowing(['title', 'icon', 'recordTitle', 'searched', 'hiddenButtons']);
  function setOption(given: Input, piece: PieceName, below: Settings, read: (input: Input) => string): void {
    if (!given.given) return;
    assertReadsOptions(subject);
    const text = read(given);
    draft.set(
      piece,
      text === (below.get(piece.id)?.text ?? '') ? undefined : element('option', { name: piece.id }, [], text),
    );
  }
  const setOfView = (name: string, read: (input: Input) => string) =>
    setOption(settings.at(name), inView(subject, 'option', name), viewInFiles(subject).options, read);
  const tasks = buttonsOf(subject).map(({ task }) => task);
  setOfView('title', (title) => subject.controller.container.wording.literal(lineIn(title)));
  setOfView('icon', (icon) => (icon.blank ? '' : icon.oneOf(iconNames)));
  setOfView('hiddenButtons', (hidden) =>
    hidden
      .list()
      .map((task) => task.oneOf(tasks))
      .join(', '),
  );
  setOption(settings.at('recordTitle'), inModel(subject, 'option', 'label'), modelInFiles(subject).options, (input) => {
    const text = lineIn(input);
    const pieces = text === '' ? [] : (parseTemplate(text) ?? [{ path: text }]);
    for (const piece of pieces) if (typeof piece !== 'string') assertIsField(contextOf(subject), piece.path);
    return text;
  });
  if (settings.at('searched').given) await setSearched(draft, subject, settings.at('searched').list().map(lineIn));
  return `Changed the table ${subject.view.name}.`;
}
