import { Alert, Button, Group, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { JsonObject } from '../../shared/values.ts';
import { ApiError } from '../api/http.ts';
import { Paragraphs } from '../ui/ConfirmDialog.tsx';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import type { FormSchemas } from './formFields.ts';
import { useRecordForm } from './useRecordForm.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { FieldInput } from './FieldInput.tsx';
import { t } from '../app/translate.ts';

interface SchemaFormProps {
  schemas: FormSchemas;
  /** With it, only the changed fields are submitted. */
  item?: JsonObject;
  /** The view whose fields these are, if they are one's. */
  address?: ViewAddress;
  /** What a new record starts with, over its defaults. */
  initial?: JsonObject;
  submitLabel: string;
  danger?: boolean;
  /** What it throws is shown, at the fields where it names them. */
  onSubmit: (values: JsonObject) => Promise<unknown>;
  onCancel?: () => void;
  /** Stands above the fields. */
  children?: ReactNode;
}

/** A short form with its own button: a task's parameters, a user, a translation. */
export function SchemaForm({
  schemas,
  item,
  address,
  initial,
  submitLabel,
  danger,
  onSubmit,
  onCancel,
  children,
}: SchemaFormProps) {
  const form = useRecordForm(schemas, item, address, initial);
  const submission = useMutation({
    mutationFn: (values: JsonObject) => onSubmit(values),
    onSuccess: () => form.reset(),
    onError: (error) => error instanceof ApiError && form.showErrors(error.fields),
    gcTime: 0,
  });
  const { error } = submission;
  const named = error instanceof ApiError ? Object.keys(error.fields) : [];
  const shownAtFields = named.length > 0 && named.every((name) => form.fields.has(name));
  return (
    <form
      noValidate
      autoComplete="off"
      onSubmit={(event) => {
        event.preventDefault();
        // In a dialog over another form, React would pass it on to that one.
        event.stopPropagation();
        if (!submission.isPending && form.validate()) submission.mutate(item ? form.update() : form.values());
      }}
    >
      <Stack>
        {children}
        {error && !shownAtFields && (
          <Alert color="red" py="xs">
            {error.message}
          </Alert>
        )}
        {[...form.fields.values()].filter(form.shows).map((field) => (
          <FieldInput key={`${form.revision}:${field.name}`} {...form.propsFor(field)} />
        ))}
        <Group justify="flex-end" gap="xs" mt={4}>
          {onCancel && (
            <Button variant="default" onClick={onCancel}>
              {t('Cancel')}
            </Button>
          )}
          <Button type="submit" color={danger ? 'red.9' : undefined} loading={submission.isPending}>
            {submitLabel}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

export interface FormDialogProps extends Omit<SchemaFormProps, 'onCancel'> {
  title: string;
  message?: string[];
  /** Called on cancelling, and after a submission that went through. */
  onClose: () => void;
}

export function FormDialog({ title, message, onClose, onSubmit, children, ...props }: FormDialogProps) {
  useReturnFocus();
  return (
    <Modal opened onClose={onClose} title={title} closeOnClickOutside={false}>
      <SchemaForm {...props} onCancel={onClose} onSubmit={(values) => onSubmit(values).then(onClose)}>
        {message && message.length > 0 && <Paragraphs texts={message} />}
        {children}
      </SchemaForm>
    </Modal>
  );
}
