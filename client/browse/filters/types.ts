import type { ComponentType } from 'react';
import type { Filter } from '../../../shared/description.ts';
import type { FilterMeta } from '../../../shared/metadata.ts';
import type { JsonObject } from '../../../shared/values.ts';

export interface FilterProps {
  filter: FilterMeta;
  /** What the URL holds for this filter. Anybody can edit a URL, so it may have any shape. */
  setting: JsonObject;
}

export interface FilterControlProps extends FilterProps {
  onChange: (setting: JsonObject) => void;
  /** Closes the control, once the user has nothing more to say. */
  onDone: () => void;
}

export interface FilterType {
  /** The filter to send, or nothing while the setting is blank. */
  toFilter: (props: FilterProps) => Filter | undefined;
  Control: ComponentType<FilterControlProps>;
  /** The setting in a few words, for its chip. */
  Summary: ComponentType<FilterProps>;
}
