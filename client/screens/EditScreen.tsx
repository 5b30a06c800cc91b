import { EditForm, EditPage, Slot, useEdit, type ScreenProps } from '../index.ts';

export default function EditScreen({ view, id }: ScreenProps) {
  // The record, its form and the ways to save it. Without an id, the record is new.
  const editor = useEdit(view, id);
  return (
    <EditPage editor={editor}>
      <Slot name="edit.top" view={view} item={editor.item} />
      <EditForm editor={editor} />
      <Slot name="edit.bottom" view={view} item={editor.item} />
    </EditPage>
  );
}
