import { EditPage, FormField, useEdit, type ScreenProps } from 'backdesk/client';

export default function NoteOnly({ view, id }: ScreenProps) {
  const editor = useEdit(view, id);
  return (
    <EditPage editor={editor}>
      <FormField editor={editor} name="note" />
    </EditPage>
  );
}
