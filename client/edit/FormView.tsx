import { Alert, Divider, Tabs, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconAlertCircle } from '@tabler/icons-react';
import { Fragment, useEffect, useRef, useState } from 'react';
import type { UiSchema } from '../../shared/metadata.ts';
import { ApiError } from '../api/http.ts';
import { plural, t } from '../app/translate.ts';
import { Fold } from '../ui/Fold.tsx';
import { Panel } from '../ui/Page.tsx';
import { ChildLists } from './children/ChildLists.tsx';
import classes from './edit.module.css';
import { FieldInput } from './FieldInput.tsx';
import type { RecordForm } from './useRecordForm.ts';

type Section = UiSchema['sections'][number];

export interface FormViewProps {
  label: string;
  uiSchema: UiSchema;
  form: RecordForm;
  /** Goes up with each refused save, which leads the user to its cause. */
  refusals: number;
  saveError: Error | null;
  submit: () => void;
}

/** A page-sized form: its tabs and sections, under the reason why it was last refused. */
export function FormView(props: FormViewProps) {
  const { label, uiSchema, form, refusals, submit } = props;
  const element = useRef<HTMLFormElement>(null);

  useEffect(() => {
    if (refusals === 0) return;
    const marked = element.current?.querySelectorAll<HTMLElement>('[aria-invalid="true"]') ?? [];
    const invalid = [...marked].find(({ offsetParent }) => offsetParent !== null);
    invalid?.focus({ preventScroll: true });
    (invalid ?? element.current?.firstElementChild)?.scrollIntoView({ block: 'center' });
  }, [refusals]);

  useHotkeys([['mod+S', submit]], [], true);

  // A field that no section names is still drawn.
  const placed = new Set(uiSchema.sections.flatMap(({ fields }) => fields));
  const rest: Section = { name: '', fields: [...form.fields.keys()].filter((name) => !placed.has(name)) };

  return (
    <form
      ref={element}
      className={classes.form}
      aria-label={label}
      autoComplete="off"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <Refusal {...props} />
      <FormTabs {...props} />
      <Sections sections={[...uiSchema.sections.filter(({ tab }) => tab === undefined), rest]} form={form} />
      <ChildLists form={form} refusals={refusals} />
      {/* Enter submits only a form that has such a button. */}
      <button type="submit" hidden />
    </form>
  );
}

function FormTabs({ uiSchema: { sections, activeTab }, form, refusals }: FormViewProps) {
  const titles = [...new Set(sections.flatMap(({ tab }) => tab ?? []))];
  const tabs = titles.map((title, index) => {
    const own = sections.filter(({ tab }) => tab === title);
    return {
      title,
      value: String(index),
      own,
      faulty: own.some(({ fields }) => fields.some((name) => form.errors.has(name))),
    };
  });
  const [open, setOpen] = useState<string | null>(tabs.find(({ title }) => title === activeTab)?.value ?? '0');
  const [answered, setAnswered] = useState(refusals);
  if (answered !== refusals) {
    setAnswered(refusals);
    setOpen(tabs.find(({ faulty }) => faulty)?.value ?? open);
  }

  if (tabs.length === 0) return null;
  return (
    <Tabs className={classes.whole} value={open} onChange={setOpen} keepMountedMode="display-none">
      <Tabs.List mb="md">
        {tabs.map(({ title, value, faulty }) => (
          <Tabs.Tab
            key={value}
            value={value}
            rightSection={
              faulty && (
                <IconAlertCircle size={15} color="var(--mantine-color-error)" role="img" aria-label={t('has errors')} />
              )
            }
          >
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {tabs.map(({ title, value, own }) => (
        <Tabs.Panel key={value} value={value}>
          <div className={classes.form}>
            <Sections
              sections={own.map((each) => (each.label === title ? { ...each, label: undefined } : each))}
              form={form}
            />
          </div>
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}

function Sections({ sections, form }: { sections: Section[]; form: RecordForm }) {
  return sections.map(({ label, description, half, folded, fields: names }, index) => {
    const fields = names.flatMap((name) => form.fields.get(name) ?? []).filter(form.shows);
    if (fields.length === 0) return null;
    const content = (
      <fieldset className={classes.section} aria-label={folded ? label : undefined}>
        {label && !folded && <legend>{label}</legend>}
        {description && (
          <Text size="sm" c="dimmed" mb="md" mt={label ? -10 : 0}>
            {description}
          </Text>
        )}
        <div className={classes.fields}>
          {fields.map((field) => (
            <Fragment key={field.name}>
              {field.ui.caption !== undefined && (
                <Divider className={classes.caption} label={field.ui.caption} labelPosition="left" />
              )}
              {field.ui.width ? (
                <div data-width={field.ui.width}>
                  <FieldInput {...form.propsFor(field)} />
                </div>
              ) : (
                <FieldInput {...form.propsFor(field)} />
              )}
            </Fragment>
          ))}
        </div>
      </fieldset>
    );
    return (
      <Panel key={`${form.revision}:${index}`} className={half ? classes.half : classes.whole}>
        {folded ? (
          <Fold
            className={classes.fold}
            label={label === 'Bookkeeping' ? t('Bookkeeping') : (label ?? t('More fields'))}
            count={fields.length}
            opens={names.some((name) => form.errors.has(name))}
          >
            {content}
          </Fold>
        ) : (
          content
        )}
      </Panel>
    );
  });
}

/** Why the last save did not happen, as far as the fields do not say so themselves. */
function Refusal({ form, saveError }: FormViewProps) {
  const general = saveError && !(saveError instanceof ApiError && Object.keys(saveError.fields).length > 0);
  if (form.errors.size === 0 && !general) return null;
  const unseen = [...form.errors].filter(([name]) => {
    const field = form.fields.get(name);
    const isInChild = [...form.fields.values()].some(({ list }) => list && name.startsWith(`${list.name}.`));
    return !isInChild && (!field || !form.shows(field));
  });
  const marked = form.errors.size - unseen.length;
  return (
    <Alert className={classes.whole} color="red" py="sm" title={t('Not saved')} icon={<IconAlertCircle aria-hidden />}>
      {general && <Text size="sm">{saveError.message}</Text>}
      {marked > 0 && <Text size="sm">{plural(marked, 'Check the marked field.', 'Check the marked fields.')}</Text>}
      {unseen.map(([name, message]) => (
        <Text key={name} size="sm">
          {form.fields.get(name)?.label ?? name}: {message}
        </Text>
      ))}
    </Alert>
  );
}
