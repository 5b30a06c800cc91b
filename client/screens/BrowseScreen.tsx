import { BrowsePage, FilterBar, Panel, Results, Slot, useBrowse, type ScreenProps } from '../index.ts';

export default function BrowseScreen({ view }: ScreenProps) {
  // The rows, total, filters, selection and toolbar, with nothing drawn.
  const browse = useBrowse(view);
  return (
    <BrowsePage browse={browse}>
      <Slot name="browse.top" view={view} />
      <Panel>
        <FilterBar browse={browse} />
        <Results browse={browse} />
      </Panel>
      <Slot name="browse.bottom" view={view} />
    </BrowsePage>
  );
}
