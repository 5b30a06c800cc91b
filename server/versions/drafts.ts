import type { DraftsReply } from '../../shared/replies.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { acceptedValues, assertLinksAreVisible, fieldsIn } from '../controller/writing.ts';
import { packRow, unpackRow } from '../history/entries.ts';
import { storedValues } from '../model/storing.ts';
import { openAttachments } from './open-attachments.ts';

export async function draftsOf(controller: Controller, id: string): Promise<DraftsReply> {
  const { store, row, readable, dialect } = await openAttachments(controller, 'draft', 'edit', id);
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
  const { store, row, record, readable, form, dialect } = await openAttachments(controller, 'draft', 'edit', id);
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
