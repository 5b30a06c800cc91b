import { Panel, ReadPage, RecordValues, RelatedRecords, Slot, useRead, type ScreenProps } from '../index.ts';

export default function ReadScreen({ view, id = '' }: ScreenProps) {
  // The record and its toolbar, with nothing drawn.
  const reader = useRead(view, id);
  const { item } = reader;
  return (
    <ReadPage reader={reader}>
      <Slot name="read.top" view={view} item={item} />
      <Panel px="lg" py={6}>
        {item && <RecordValues columns={view.meta.columns} item={item} />}
      </Panel>
      <RelatedRecords view={view} id={id} />
      <Slot name="read.bottom" view={view} item={item} />
    </ReadPage>
  );
}
