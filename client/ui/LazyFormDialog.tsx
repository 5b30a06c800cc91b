import type { FormDialogProps } from '../edit/SchemaForm.tsx';
import { onDemand } from './onDemand.tsx';

const FormDialog = onDemand(async () => (await import('../edit/SchemaForm.tsx')).FormDialog);

export function LazyFormDialog({ prompt }: { prompt: FormDialogProps | undefined }) {
  return prompt && <FormDialog {...prompt} />;
}
