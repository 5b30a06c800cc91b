import type { Limits } from '../common/limits.ts';
import type { Task } from '../controller/controller.ts';
import type { View } from '../controller/view.ts';
import type { FieldType, HeaderType, OptionSource } from '../forms/form-context.ts';
import type { Behaviour } from '../model/behaviour.ts';

/** What a site adds to the registries of every component. */
export interface Extensions {
  behaviours: Record<string, Behaviour>;
  tasks: Record<string, Task>;
  formats: Record<string, typeof View>;
  fieldTypes: Record<string, FieldType>;
  headerTypes: Record<string, HeaderType>;
  optionSources: Record<string, OptionSource>;
}

/** The settings of a site that its components are loaded with. */
export interface LoadSettings extends Extensions {
  prefix: string;
  limits: Limits;
}
