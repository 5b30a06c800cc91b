import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings } from '../config/fof-settings.ts';
import { readAllFilters } from '../config/orm-xml.ts';
import type { XmlElement } from '../config/xml.ts';
import { findColumn, findRelation, type Computed, type Entity } from '../orm/entity.ts';
import { FormulaError, parseFormula } from '../orm/formulas/parse.ts';

/** A `<computed>`. Whether its paths lead anywhere is for the gate to say. */
export function computedIn(written: XmlElement): Computed {
  const { attributes, text, children, at } = written;
  const { path, label } = attributes;
  if (path === undefined ? children.length > 0 : text !== '')
    throw new FormulaError('It holds either a formula, or a path and its filters.');
  return path === undefined
    ? { formula: parseFormula(text), label, at }
    : { path, filters: readAllFilters(written), label, at };
}

export const isNameTaken = (entity: Entity, name: string): boolean =>
  (findColumn(entity, name) ?? findRelation(entity, name)) !== undefined;

/** Once the entity has all its relations. */
export function addComputed(entity: Entity, { computed, general }: ModelSettings, diagnostics: Diagnostics): void {
  for (const [name, written] of computed) {
    try {
      if (general.has(written.at)) throw new FormulaError('It belongs to one model, not to "*".');
      if (isNameTaken(entity, name)) throw new FormulaError('A column or relation has this name.');
      entity.computed.set(name, computedIn(written));
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      diagnostics.error(written.at, `The computed field ${name} is left out: ${error.message}`);
    }
  }
}
