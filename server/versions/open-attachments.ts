import type { Controller } from '../controller/controller.ts';
import { editFormOf } from '../controller/form-contexts.ts';
import { recordFor } from '../controller/reading.ts';
import { Attachments, type AttachmentKind } from '../history/attachments.ts';
import { openGate } from '../orm/plan.ts';

/** A record's drafts or translations, and the columns of them that this user may read. */
export async function openAttachments(controller: Controller, kind: AttachmentKind, task: string, id: string) {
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
