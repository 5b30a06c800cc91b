import type { TranslationsReply } from '../../shared/replies.ts';
import { textOf, type JsonObject } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { acceptedValues, fieldsIn } from '../controller/writing.ts';
import type { EditForm } from '../forms/edit-form.ts';
import { readLanguage } from '../model/version-directive.ts';
import { relationOfColumn, type Entity } from '../orm/entity.ts';
import { openAttachments } from './open-attachments.ts';

/** Free text. A key, a link or a choice means the same in every language. */
export function translatableFields(
  entity: Entity,
  { schema, uiSchema }: Pick<EditForm, 'schema' | 'uiSchema'>,
): string[] {
  return Object.entries(schema.properties).flatMap(([name, { readOnly }]) => {
    const column = entity.columns.get(name);
    const isFreeText =
      column?.type.kind === 'text' && ['text', 'textarea', 'html'].includes(uiSchema.fields[name]?.widget ?? '');
    return isFreeText && !readOnly && !entity.key.includes(column) && !relationOfColumn(entity, column) ? [name] : [];
  });
}

export async function translationsOf(controller: Controller, id: string): Promise<TranslationsReply> {
  const { store, row, readable } = await openAttachments(controller, 'translation', 'read', id);
  const translations = (await store.of(row)).flatMap(({ variant, content }) => {
    const texts = Object.entries(content).flatMap(([name, text]) => (readable.has(name) ? [[name, textOf(text)]] : []));
    return texts.length > 0 ? [[variant, Object.fromEntries(texts)]] : [];
  });
  return { translations: Object.fromEntries(translations) };
}

/** Sets the given fields in one language. An empty text falls back to the original again. */
export async function saveTranslation(
  controller: Controller,
  id: string,
  tag: string,
  body: Input,
): Promise<TranslationsReply> {
  const { store, row, record, form: compile } = await openAttachments(controller, 'translation', 'edit', id);
  const [language, fields, form] = [readLanguage(new Input(tag, 'language')), fieldsIn(body), await compile()];
  const stray = Object.keys(fields).find((name) => !translatableFields(record.$entity, form).includes(name));
  if (stray !== undefined) throw new ValidationError({ [stray]: 'This field cannot be translated.' });
  const written = Object.entries(fields).filter(([, text]) => text !== null && text !== '');
  const earlier = (await store.of(row)).find(({ variant }) => variant === language)?.content ?? {};
  const kept: JsonObject = Object.fromEntries(Object.entries(earlier).filter(([name]) => !Object.hasOwn(fields, name)));
  await store.put(row, language, { ...kept, ...(await acceptedValues(form, Object.fromEntries(written), false)) });
  return translationsOf(controller, id);
}
