import { lazy, Suspense } from 'react';
import type { FormDialogProps } from '../edit/SchemaForm.tsx';

const FormDialog = lazy(async () => ({ default: (await import('../edit/SchemaForm.tsx')).FormDialog }));

/** Keeps the fields and the validator out of the first download. */
export function LazyFormDialog({ prompt }: { prompt: FormDialogProps | undefined }) {
  return <Suspense>{prompt && <FormDialog {...prompt} />}</Suspense>;
}
