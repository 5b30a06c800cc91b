import { filterTypes as filters } from '../browse/filters/registry.ts';
import type { FilterType } from '../browse/filters/types.ts';
import { cellTypes as cells } from '../cells/registry.ts';
import type { CellType } from '../cells/types.ts';
import type { FieldType } from '../edit/fields/types.ts';
import { fieldTypes as fields, pages, slots, themes, widgets, type PageType, type SlotFiller } from './registries.ts';
import type { Registry } from './registry.ts';
import { toolbarButtons as buttons, type ToolbarButtonProps } from '../toolbar/buttons.tsx';
import type { ComponentType } from 'react';
import type { MantineThemeOverride } from '@mantine/core';

/** The registries as a site sees them. */
export const registries: {
  cells: Registry<CellType>;
  fields: Registry<FieldType>;
  filters: Registry<FilterType>;
  buttons: Registry<ComponentType<ToolbarButtonProps>>;
  pages: Registry<PageType>;
  widgets: Registry<ComponentType>;
  slots: Registry<SlotFiller>;
  themes: Registry<MantineThemeOverride>;
} = { cells, fields, filters, buttons, pages, widgets, slots, themes };
