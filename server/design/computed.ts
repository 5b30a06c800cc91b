import type { ComputedDesign, ComputedPreview } from '../../shared/design.ts';
import { textOf } from '../../shared/values.ts';
import { BadRequestError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { computedIn, isNameTaken } from '../component/computed.ts';
import { readAllFilters } from '../config/orm-xml.ts';
import { element, type XmlElement } from '../config/xml.ts';
import { computedField } from '../orm/derived.ts';
import { expressionsOf, valueOf } from '../orm/field.ts';
import { FormulaError } from '../orm/formulas/parse.ts';
import { openGate } from '../orm/plan.ts';
import { mention } from '../orm/query.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import { inModel, lineIn, modelInFiles, type Draft } from './draft.ts';
import { filterOf } from './filters.ts';
import type { Subject } from './workshop.ts';

const PREVIEW_ROWS = 5;

export function computedOfSubject({ component, view, controller }: Subject): ComputedDesign[] {
  const { computed } = component.xml.all.model((name) => component.models.find(name) === view.model);
  return [...computed].map(([name, written]) => ({
    name,
    label: controller.container.wording.optional(written.attributes.label) ?? '',
    formula: written.text,
    path: written.attributes.path ?? '',
    filters: JSON.parse(JSON.stringify(Object.values(readAllFilters(written)))),
  }));
}

function elementOf({ controller }: Subject, given: Input): XmlElement {
  const [path, formula] = [lineIn(given.at('path')), given.at('formula')];
  const attributes = {
    name: lineIn(given.at('name')),
    label: controller.container.wording.literal(lineIn(given.at('label'))) || undefined,
  };
  if (path !== '')
    return element(
      'computed',
      { ...attributes, path },
      given
        .at('filters')
        .list()
        .map((filter) => filterOf(filter)),
    );
  // Only checked as a line, since the spaces inside its texts must stay.
  return element(
    'computed',
    attributes,
    [],
    lineIn(formula) &&
      formula
        .text()
        .replace(/[\r\n\t]/g, ' ')
        .trim(),
  );
}

/** Through the designer's own gate, so that a secret is no more to be had here than anywhere. */
function tryOut(subject: Subject, written: XmlElement) {
  const gate = openGate(subject.controller.container.internals.reader, subject.entity);
  try {
    return { gate, field: computedField(gate, gate.root, computedIn(written), mention('').input) };
  } catch (error) {
    if (error instanceof FormulaError || error instanceof BadRequestError)
      throw new ValidationError({ formula: error.message });
    throw error;
  }
}

export async function previewComputed(subject: Subject, given: Input): Promise<ComputedPreview> {
  const { gate, field } = tryOut(subject, elementOf(subject, given));
  const label = gate.field(mention('$label'));
  const rows = await fetchRows(gate, {
    select: [label, field].flatMap(expressionsOf),
    from: fromClause(gate),
    where: [],
    limit: PREVIEW_ROWS,
  });
  return {
    rows: rows.map((row) => ({
      label: textOf(valueOf(gate.dialect, label, row)),
      value: valueOf(gate.dialect, field, row),
    })),
  };
}

export function editComputed(draft: Draft, subject: Subject, edit: Input): string {
  const [{ entity }, given, old] = [subject, edit.at('computed'), edit.at('name').optionalText()];
  if (old !== undefined)
    draft.set(
      inModel(subject, 'computed', old),
      modelInFiles(subject).computed.has(old) ? element('computed', { name: old, remove: '1' }) : undefined,
    );
  if (given.blank) return `Removed the computed field ${old} of ${entity.name}.`;
  const written = elementOf(subject, given);
  const { name = '' } = written.attributes;
  if (!/^[\p{L}_][\p{L}\p{N}_]{0,62}$/u.test(name))
    throw new ValidationError({ name: 'Use letters, digits and _, and start with a letter.' });
  if (isNameTaken(entity, name) || (name !== old && entity.computed.has(name)))
    throw new ValidationError({ name: 'This name is taken.' });
  tryOut(subject, written);
  draft.set(inModel(subject, 'computed', name), written);
  return `${old === undefined ? 'Added' : 'Changed'} the computed field ${name} of ${entity.name}.`;
}
