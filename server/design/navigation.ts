import type { NavigationDesign } from '../../shared/design.ts';
import { NotFoundError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import type { Component } from '../component/component.ts';
import { usualPlace, type Placed } from '../component/navigation-order.ts';
import { element } from '../config/xml.ts';
import type { Scope } from '../container/container.ts';
import { isSameXml, lineIn, type Draft } from './draft.ts';

/** The name of the list that a view stands in. No folder can be called like the others. */
const listOf = ({ isListed, isTucked, folder }: Placed) =>
  !isListed ? '\0hidden' : isTucked ? '\0tucked' : (folder ?? '\0top');

const hasScreen = ({ view }: Placed) => view.served && view.model.entity !== undefined;

export function navigationDesignOf({ navigation }: Component): NavigationDesign {
  const placed = navigation.views.filter(hasScreen);
  const viewsIn = (list: string) => placed.filter((each) => listOf(each) === list).map(({ view }) => view.name);
  const others = placed
    .map(listOf)
    .filter((list) => !list.startsWith('\0'))
    .toSorted((one, other) => Number(one === 'Other') - Number(other === 'Other') || one.localeCompare(other));
  return {
    top: viewsIn('\0top'),
    folders: [...new Set([...navigation.folders, ...others])].map((name) => ({ name, views: viewsIn(name) })),
    tucked: viewsIn('\0tucked'),
    hidden: viewsIn('\0hidden'),
  };
}

export function editNavigation(draft: Draft, scope: Scope, edit: Input): string {
  const component = scope.area.components.get(edit.at('component').text());
  if (!component) throw new NotFoundError(`There is no component ${quoted(edit.at('component').value)}.`);
  const wanted = edit.at('navigation').allowing(['top', 'folders', 'tucked', 'hidden']);
  const usual = component.views.values().map(usualPlace).filter(hasScreen);
  const places = new Map(usual.map((placed, index) => [placed.view.name, { index, list: listOf(placed) }]));
  const seen = new Set<string>();

  /** Those at the end that would stand there anyway are left unsaid. */
  function entries(input: Input, list: string, attributes = {}) {
    const names = input.list().map((each) => {
      if (!places.has(each.text()) || seen.size === seen.add(each.text()).size)
        throw each.problem(`Name each view once, unlike ${quoted(each.value)}.`);
      return each.text();
    });
    const isUsual = (name: string, index: number) =>
      places.get(name)?.list === list &&
      (places.get(name)?.index ?? 0) < (places.get(names[index + 1] ?? '')?.index ?? Infinity);
    const said =
      list === '\0hidden'
        ? names.filter((name) => places.get(name)?.list !== list)
        : names.slice(0, names.findLastIndex((name, index) => !isUsual(name, index)) + 1);
    return said.map((name) => element('view', { name, ...attributes }));
  }

  const folders = wanted
    .at('folders')
    .list()
    .map((folder) => {
      const name = lineIn(folder.at('name'));
      if (name === '' || seen.size === seen.add(`\0${name}`).size)
        throw folder.problem('Give each folder a name of its own.');
      return element('folder', { name }, entries(folder.at('views'), name));
    });
  const navigation = element('navigation', {}, [
    ...entries(wanted.at('top'), '\0top'),
    ...folders,
    ...entries(wanted.at('tucked'), '\0tucked', { tucked: '1' }),
    ...entries(wanted.at('hidden'), '\0hidden', { hidden: '1' }),
  ]);
  const isAsBelow = isSameXml(navigation, component.xml.inFiles.navigation ?? element('navigation', {}));
  draft.set({ component: component.name, tag: 'navigation', id: '' }, isAsBelow ? undefined : navigation);
  return 'Arranged the navigation.';
}
