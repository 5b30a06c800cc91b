import { humanise, pluralOf, singularOf } from '../common/naming.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import type { Wording } from '../forms/wording.ts';

export function titleOf({ name, settings, component, model }: ViewDefinition, wording: Wording): string {
  const written =
    wording.optional(settings.options.get('title')?.text) ??
    wording.conventional(...[name, pluralOf(name), singularOf(name)].map((each) => `TITLE_${each}`));
  // A table's own name is what its owner will look for, so its number is left alone.
  return (
    written ??
    (name === model.name ? model.entity?.title : undefined) ??
    humanise(component === 'com_db' ? name : pluralOf(name))
  );
}
