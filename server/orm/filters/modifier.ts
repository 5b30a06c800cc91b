import { quoted, suggest } from '../../common/naming.ts';
import { notSo } from '../../database/sql.ts';
import { filteringModifiers, keptBy, offeredModifiers, restsOnHidden } from '../modifiers.ts';
import type { FilterType } from './filter-type.ts';

/** The rows that a named Objection modifier keeps; with the value `false`, the others. */
export const modifierFilter: FilterType = {
  options: ['namespace'],
  valueOptions: ['value'],
  // Written with no value, as in an <orm>, it must hold.
  isForced: () => true,
  condition({ gate: { reader, root }, name, options }) {
    const { entity, alias } = root;
    const [modifier, value] = [options.at('namespace').optionalText() ?? name, options.at('value')];
    if (!filteringModifiers(reader.database, entity).includes(modifier) || restsOnHidden(reader, entity, modifier)) {
      const nearest = suggest(modifier, offeredModifiers(reader, entity));
      throw options.problem(`${entity.name} has no modifier ${quoted(modifier)}.${nearest}`, 'unknown_field');
    }
    if (value.given && value.blank) return undefined;
    const kept = keptBy(reader.database, entity, alias, modifier);
    return !value.given || value.boolean() ? kept : notSo(kept);
  },
};
