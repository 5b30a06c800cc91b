import type { MantineThemeOverride } from '@mantine/core';
import type { ComponentType } from 'react';
import type { ScreenTask, ViewAddress } from '../../shared/metadata.ts';
import type { SlotName } from '../../shared/page.ts';
import type { Item } from '../../shared/replies.ts';
import type { FieldType } from '../edit/fields/types.ts';
import { createRegistry } from './registry.ts';
import type { ScreenProps, View } from '../app/view.ts';

/** By a field's `type` in the XML, or by its widget. */
export const fieldTypes = createRegistry<FieldType>();

export interface PageType {
  title: string;
  Page: ComponentType;
  /** It is listed with this component's views, and only for those who see them. */
  component?: string;
}

/** By the last step of their address, /pages/name. */
export const pages = createRegistry<PageType>();

/** The boxes of the home page, in order. */
export const widgets = createRegistry<ComponentType>();

export interface SlotProps {
  /** Missing in the sidebar. */
  view?: View;
  /** The stored record of an edit or read screen. */
  item?: Item;
}

export interface SlotFiller {
  slot: SlotName;
  Content: ComponentType<SlotProps>;
  /** It is drawn only in this component, or only in this view of it. */
  only?: Partial<ViewAddress>;
}

/** By any name, so that a slot can hold several. */
export const slots = createRegistry<SlotFiller>();

/** Mantine themes that are laid over ours, by any name. */
export const themes = createRegistry<MantineThemeOverride>();

/** Whole screens, by `screenName`. */
export const screens = createRegistry<ComponentType<ScreenProps>>();

export function screenName({ component, view }: ViewAddress, task: ScreenTask): string {
  return `${component}/${view}/${task === 'add' ? 'edit' : task}`;
}
