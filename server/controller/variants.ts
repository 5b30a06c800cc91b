import type { DraftsReply, TranslationsReply } from '../../shared/replies.ts';
import { textOf, type JsonObject } from '../../shared/values.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import { Attachments, type AttachmentKind } from '../history/attachments.ts';
import { packRow, unpackRow } from '../history/entries.ts';
import { Input } from '../common/input.ts';
import { storedValues } from '../model/storing.ts';
import { readLanguage } from '../model/version-directive.ts';
import { openGate } from '../orm/plan.ts';
import type { Controller } from './controller.ts';
import { editFormOf } from './form-contexts.ts';
import { recordFor } from './reading.ts';
import { translatableFields } from './view-meta.ts';
import { acceptedValues, assertLinksAreVisible, fieldsIn } from './writing.ts';

/** A record's drafts or translations, and the columns of them that this user may read. */
async function open(controller: Controller, kind: AttachmentKind, task: string, id: string) {
  const { item, snapshot: row } = await recordFor(controller, task, id);
  const { reader, journal } = controller.container.internals;
  const record = await controller.newRecord().$fill({ snapshot: row, related: new Map() });
  const readable = new Map(
    openGate(reader, record.$entity)
      .readableColumns()
      .map((column) => [column.name, column]),
  );
  const form = () => editFormOf(controller, { id: item.$id, row });
  return {
    store: new Attachments(journal.system, record.$entity, kind),
    row,
    record,
    readable,
    form,
    dialect: reader.database.dialect,
  };
}

export async function draftsOf(controller: Controller, id: string): Promise<DraftsReply> {
  const { store, row, readable, dialect } = await open(controller, 'draft', 'edit', id);
  const { user, internals } = controller.container;
  const drafts: DraftsReply['drafts'] = [];
  for (const { variant, content, at } of await store.of(row)) {
    const author = await internals.directory.find(Number(variant));
    const values = [...unpackRow(content)].flatMap(([name, stored]) => {
      const column = readable.get(name);
      return column ? [[name, dialect.decode(column.type, stored)]] : [];
    });
    if (author && values.length > 0)
      drafts.push({
        userId: author.id,
        name: author.name,
        at,
        mine: author.id === user?.id,
        values: Object.fromEntries(values),
      });
  }
  return { drafts };
}

/** Keeps the user's changed fields beside the record, in place of their earlier draft. No fields discard it. */
export async function saveDraft(controller: Controller, id: string, body: Input): Promise<DraftsReply> {
  const { store, row, record, readable, form, dialect } = await open(controller, 'draft', 'edit', id);
  const { user } = controller.container;
  if (!user) throw new ForbiddenError('A draft belongs to a user. Sign in first.');
  const fields = fieldsIn(body);
  const values = await acceptedValues(await form(), fields, false);
  const stray = Object.keys(fields).find((name) => !readable.has(name));
  if (stray !== undefined)
    throw new ValidationError({ [stray]: 'A draft cannot keep this field. Save the record to change it.' });
  await assertLinksAreVisible(record, values);
  const byColumn = [...readable.values()].flatMap((column) =>
    Object.hasOwn(values, column.name) ? [[column, values[column.name] ?? null] as const] : [],
  );
  await store.put(row, String(user.id), packRow(storedValues(dialect, new Map(byColumn))));
  return draftsOf(controller, id);
}

export async function translationsOf(controller: Controller, id: string): Promise<TranslationsReply> {
  const { store, row, readable } = await open(controller, 'translation', 'read', id);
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
  const { store, row, record, form: compile } = await open(controller, 'translation', 'edit', id);
  const [language, fields, form] = [readLanguage(new Input(tag, 'language')), fieldsIn(body), await compile()];
  const stray = Object.keys(fields).find((name) => !translatableFields(record.$entity, form).includes(name));
  if (stray !== undefined) throw new ValidationError({ [stray]: 'This field cannot be translated.' });
  const written = Object.entries(fields).filter(([, text]) => text !== null && text !== '');
  const earlier = (await store.of(row)).find(({ variant }) => variant === language)?.content ?? {};
  const kept: JsonObject = Object.fromEntries(Object.entries(earlier).filter(([name]) => !Object.hasOwn(fields, name)));
  await store.put(row, language, { ...kept, ...(await acceptedValues(form, Object.fromEntries(written), false)) });
  return translationsOf(controller, id);
}
