import { createContext, type ReactNode } from 'react';
import type { ChoiceSource } from '../../../shared/metadata.ts';
import type { Json, JsonObject } from '../../../shared/values.ts';

export interface CreateDialogProps {
  source: ChoiceSource;
  initial: JsonObject;
  /** Takes the new record's value, as the source would offer it. */
  onCreated: (value: Json) => void;
  onClose: () => void;
}

/** Draws the dialog in which a picker adds a record. It is a form of fields itself, so the app hands it down to them. */
export const CreateDialogContext = createContext<(props: CreateDialogProps) => ReactNode>(() => null);
