// `backdesk/client`. All of it is kept working between releases, so nothing is added lightly.

export { useBrowse, type Browse } from './browse/useBrowse.ts';
export { useEdit, type Editor } from './edit/useEdit.ts';
export {
  useItem,
  useItems,
  usePermissions,
  useTranslation,
  useView,
  type Fetched,
  type ViewName,
} from './api/hooks.ts';
export { useRead, type Reader } from './read/useRead.ts';
export { useTask } from './toolbar/useTask.ts';

export { BrowsePage } from './browse/BrowsePage.tsx';
export { FilterBar } from './browse/FilterBar.tsx';
export { Grid } from './browse/grid/Grid.tsx';
export { Pager } from './browse/Pager.tsx';
export { Results } from './browse/Results.tsx';
export { Cell } from './cells/Cell.tsx';
export { EditForm, EditPage, FormField } from './edit/EditPage.tsx';
export { ReadPage } from './read/ReadPage.tsx';
export { RecordValues } from './read/RecordValues.tsx';
export { RelatedRecords } from './related/RelatedRecords.tsx';
export { Slot } from './site/Slot.tsx';
export { TaskDialogs } from './toolbar/Toolbar.tsx';
export { Page, Panel } from './ui/Page.tsx';
export { Link } from 'react-router';

export { formatDate, formatInstant } from './format/dates.ts';
export { formatNumber } from './format/numbers.ts';
export { recordPath, viewPath } from './app/paths.ts';
export { registries } from './registries/public.ts';

export type { Description, Filter } from '../shared/description.ts';
export type { ColumnMeta, ViewAddress, ViewMeta } from '../shared/metadata.ts';
export type { Item, ListReply } from '../shared/replies.ts';
export type { FilterControlProps, FilterProps, FilterType } from './browse/filters/types.ts';
export type { CellProps, CellType } from './cells/types.ts';
export type { FieldProps, FieldType } from './edit/fields/types.ts';
export type { PageType, SlotFiller, SlotProps } from './registries/registries.ts';
export type { SlotName } from '../shared/page.ts';
export type { ToolbarButtonProps } from './toolbar/buttons.tsx';
export type { ScreenProps, View } from './app/view.ts';
