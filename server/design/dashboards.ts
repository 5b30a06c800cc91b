import { tileTypes, tileWidths } from '../../shared/dashboards.ts';
import type { Rulebook } from '../access/rulebook.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { at } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import { element, type XmlElement } from '../config/xml.ts';
import type { Scope } from '../container/container.ts';
import { dashboardsOf } from '../container/dashboards.ts';
import { lineIn, stateLines, type Draft } from './draft.ts';
import { addressIn, subjectAt } from './workshop.ts';

const MOST_TILES = 40;

/** XML lists groups with commas between them. */
export function nameForXml(rulebook: Rulebook, given: string): string {
  const name = rulebook.findGroup(given)?.name;
  if (name === undefined) throw new ValidationError(`There is no group ${quoted(given)}.`);
  if (name.includes(','))
    throw new ValidationError(`XML cannot name the group ${quoted(name)}. Take the comma out of its name.`);
  return name;
}

function tileOf(scope: Scope, component: string, tile: Input): XmlElement {
  const { view } = subjectAt(scope, addressIn(tile));
  const [type, state] = [tile.at('type').oneOf(tileTypes), stateLines(tile.at('state'))];
  if (type === 'chart' && !/^chart=/m.test(state))
    throw new ValidationError('A chart needs a view that was saved while it showed one.');
  const attributes = {
    type,
    title: lineIn(tile.at('title')) || undefined,
    view: view.component === component ? view.name : `${view.component}/${view.name}`,
    width: tile.at('width').oneOf(tileWidths, 'half'),
  };
  return element('tile', attributes, [], state);
}

export function editDashboard(draft: Draft, scope: Scope, edit: Input): string {
  const [all, given, oldName] = [dashboardsOf(scope.area), edit.at('dashboard'), edit.at('name').optionalText()];
  const old = all.find(({ name }) => name === oldName);
  if (oldName !== undefined && !old) throw new NotFoundError(`There is no dashboard ${quoted(oldName)}.`);
  const component = scope.area.components.get(old?.component ?? '') ?? at([...scope.area.components.values()], 0);
  const pieceOf = (id: string) => ({ component: component.name, tag: 'dashboard' as const, id });
  const name = given.blank ? undefined : lineIn(given.at('name'));
  if (old && old.name !== name)
    draft.set(
      pieceOf(old.name),
      component.xml.inFiles.dashboards.has(old.name)
        ? element('dashboard', { name: old.name, remove: '1' })
        : undefined,
    );
  if (name === undefined) return `Removed the dashboard ${oldName}.`;

  if (/^\.{0,2}$/.test(name)) throw new ValidationError({ name: 'This field is required.' });
  if (all.some((other) => other !== old && other.name === name))
    throw new ValidationError({ name: 'This name is taken.' });
  const tiles = given.at('tiles').list();
  if (tiles.length > MOST_TILES) throw new ValidationError(`A dashboard has at most ${MOST_TILES} tiles.`);
  const below = component.xml.inFiles.dashboards.get(name)?.attributes;
  const groupsIn = (key: string) =>
    given
      .at(key)
      .list()
      .map((group) => nameForXml(scope.visit.actor.permissions.rulebook, group.text()))
      .join(', ') || (below?.[key] ? '' : undefined);
  const attributes = { name, groups: groupsIn('groups'), home: groupsIn('home') };
  draft.set(
    pieceOf(name),
    element(
      'dashboard',
      attributes,
      tiles.map((tile) => tileOf(scope, component.name, tile)),
    ),
  );
  return `${old ? 'Changed' : 'Added'} the dashboard ${name}.`;
}
