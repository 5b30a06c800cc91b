import { Alert, Button, Text } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { useEffect, useRef } from 'react';
import type { UiSchema } from '../../shared/metadata.ts';
import { ApiError, hasStatus } from '../api/http.ts';
import { Panel } from '../ui/Page.tsx';
import classes from './edit.module.css';
import type { Editor } from './useEdit.ts';
import type { RecordForm } from './useRecordForm.ts';

type Section = UiSchema['sections'][number];

export function FormView({ editor }: { editor: Editor }) {
  const { meta, form, refusals } = editor;
  const element = useRef<HTMLFormElement>(null);

  useEffect(() => {
    if (refusals === 0) return;
    const invalid = element.current?.querySelector<HTMLElement>('[aria-invalid="true"]');
    invalid?.focus({ preventScroll: true });
    (invalid ?? element.current?.firstElementChild)?.scrollIntoView({ block: 'center' });
  }, [refusals]);

  // A field that no section names is still drawn.
  const placed = new Set(meta.uiSchema.sections.flatMap(({ fields }) => fields));
  const rest: Section = { name: '', fields: [...form.fields.keys()].filter((name) => !placed.has(name)) };

  return (
    <form
      ref={element}
      className={classes.form}
      aria-label={meta.nouns.one}
      autoComplete="off"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        editor.submit();
      }}
    >
      <Refusal editor={editor} />
      {[...meta.uiSchema.sections, rest].map((section, index) => (
        <FormSection key={`${form.revision}:${index}`} section={section} form={form} />
      ))}
      {/* Enter submits only a form that has such a button. */}
      <button type="submit" hidden />
    </form>
  );
}

function FormSection({ section, form }: { section: Section; form: RecordForm }) {
  const fields = section.fields.flatMap((name) => form.fields.get(name) ?? []);
  if (fields.every(({ ui }) => ui.widget === 'hidden')) return null;
  return (
    <Panel className={section.half ? classes.half : classes.whole}>
      <fieldset className={classes.section}>
        {section.label && <legend>{section.label}</legend>}
        <div className={classes.fields}>
          {fields.map((field) => (
            <field.type.Input key={field.name} {...form.propsFor(field)} />
          ))}
        </div>
      </fieldset>
    </Panel>
  );
}

/** Why the last save did not happen, as far as the fields do not say so themselves. */
function Refusal({ editor: { form, item, saveError, reload } }: { editor: Editor }) {
  const atFields = form.errors.size > 0;
  const general = saveError && !(saveError instanceof ApiError && Object.keys(saveError.fields).length > 0);
  if (!atFields && !general) return null;
  const unseen = [...form.errors].filter(([name]) => {
    const field = form.fields.get(name);
    return !field || field.ui.widget === 'hidden';
  });
  return (
    <Alert className={classes.whole} color="red" py="sm" title="Not saved" icon={<IconAlertCircle aria-hidden />}>
      <Text size="sm">
        {general ? saveError.message : `Check the marked ${form.errors.size === 1 ? 'field' : 'fields'}.`}
      </Text>
      {unseen.map(([name, message]) => (
        <Text key={name} size="sm">
          {form.fields.get(name)?.label ?? name}: {message}
        </Text>
      ))}
      {general && item && hasStatus(saveError, 409) && saveError.code === 'conflict' && (
        <Button variant="default" size="xs" mt="xs" onClick={reload}>
          Discard my changes and reload
        </Button>
      )}
    </Alert>
  );
}
