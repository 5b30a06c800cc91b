import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Component } from '../component/component.ts';
import { FALLBACK_LANGUAGE } from '../component/languages.ts';
import { defaultLayouts } from '../component/templates.ts';
import { parseIni } from '../config/language.ts';
import { readTextFile } from '../config/text-file.ts';
import { formatXml } from '../config/xml-writer.ts';
import type { Container } from '../container/container.ts';
import type { Controller } from '../controller/controller.ts';
import { formContextOf } from '../controller/form-contexts.ts';
import { fieldsetsOf } from '../forms/fieldsets.ts';
import { scaffolds, type FormKind } from '../forms/scaffold.ts';
import { labelOf, useOf } from '../forms/subjects.ts';
import { titleOf } from '../screens/titles.ts';

export interface Written {
  file: string;
  outcome: 'written' | 'unchanged' | 'kept';
}

/** A file that exists and says something else has been edited, and stays unless `force` says otherwise. */
export function writeUnlessEdited(file: string, content: string, force: boolean): Written {
  const present = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  if (present !== undefined && (present === content || !force))
    return { file, outcome: present === content ? 'unchanged' : 'kept' };
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return { file, outcome: 'written' };
}

const kinds: FormKind[] = ['browse', 'edit', 'read'];

/** The view's title and field labels, under the keys that forms look for by themselves. */
function stringsOf(controller: Controller): [key: string, text: string][] {
  const { view, container } = controller;
  const form = formContextOf(controller, 'some');
  const prefix = view.component.toUpperCase();
  const fields = fieldsetsOf(scaffolds.read(form.model.$entity)).flatMap((set) => set.fields);
  const labels = fields.flatMap((field): [string, string][] => {
    const use = useOf(form, field);
    return use ? [[`${prefix}_${view.model.name}_${field.attributes.name}_LABEL`, labelOf(use)]] : [];
  });
  const all: [string, string][] = [[`${prefix}_TITLE_${view.name}`, titleOf(view, container.wording)], ...labels];
  return all.filter(([key]) => /^\w+$/.test(key)).map(([key, text]) => [key.toUpperCase(), text]);
}

/** Adds the keys that no language file has yet. What the file holds stays as it is. */
function appendStrings(file: string, strings: [string, string][], isKnown: (key: string) => boolean): Written {
  const present = existsSync(file) ? readTextFile(file, Infinity) : '';
  const known = parseIni(present, () => undefined);
  const missing = [...new Map(strings)].filter(([key]) => !known.has(key) && !isKnown(key));
  const lines = missing.map(([key, text]) => `${key}="${text.replace(/["\\]/g, '\\$&')}"\n`).join('');
  return missing.length === 0
    ? { file, outcome: 'unchanged' }
    : writeUnlessEdited(file, present.replace(/[^\n]$/, '$&\n') + lines, true);
}

/** Writes the forms that these views would be scaffolded in memory. A form that lies elsewhere is left to stand. */
export function saveScaffolding(
  { folders, views }: Component,
  container: Container,
  force: boolean,
  only?: string[],
): Written[] {
  const chosen = views
    .values()
    .filter(
      ({ model, name, served }) =>
        served && name === model.name && model.entity && (only?.includes(model.entity.table.id) ?? true),
    );
  const written = chosen.flatMap((view) =>
    kinds.flatMap((kind) => {
      const file = path.join(
        folders.backend,
        'ViewTemplates',
        view.name.replace(/[/\\]/g, '_'),
        `form.${defaultLayouts[kind]}.xml`,
      );
      const standing = view.form(kind)?.at?.file;
      const { entity, behaviours } = view.model;
      if (!entity || (standing !== undefined && standing !== file && !(force && kind === 'read'))) return [];
      return [
        writeUnlessEdited(
          file,
          formatXml(
            scaffolds[kind](
              entity,
              behaviours.flatMap(({ extraFields }) => extraFields ?? []),
            ),
          ),
          force,
        ),
      ];
    }),
  );
  const strings = chosen.flatMap((view) => stringsOf(container.controller(view)));
  const file = path.join(
    folders.root,
    'language',
    'backend',
    FALLBACK_LANGUAGE,
    `${FALLBACK_LANGUAGE}.${folders.name}.ini`,
  );
  return [...written, appendStrings(file, strings, (key) => container.wording.find(key) !== undefined)];
}
