import { Alert, Button, CloseButton, Group, Text } from '@mantine/core';
import { useEffect, useMemo, useRef } from 'react';
import type { RelatedList, ViewMeta } from '../../../shared/metadata.ts';
import type { Item } from '../../../shared/replies.ts';
import { isShown } from '../../../shared/show-on.ts';
import type { Json } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import classes from '../edit.module.css';
import { FieldInput } from '../FieldInput.tsx';
import type { Field } from '../fields/types.ts';
import { formFields, isUnchanged } from '../formFields.ts';
import type { ChildChange, useChildChanges } from './useChildChanges.ts';

interface ChildRowFormProps {
  list: RelatedList;
  /** The child view's form for a new record, or for a stored one. */
  meta: ViewMeta;
  title: string;
  change: ChildChange;
  /** The row as it is stored now, if it is on the page. */
  current: Item | undefined;
  rows: ReturnType<typeof useChildChanges>;
}

/** The fields of one child row: those of its own form, without the link to its parent and without lists of its own. */
export function ChildRowForm({ list, meta, title, change, current, rows }: ChildRowFormProps) {
  const { item, values, problems, deleted } = change;
  const all = useMemo(() => formFields(meta, item), [meta, item]);
  const valueOf = (name: string) => (Object.hasOwn(values, name) ? values[name] : all.get(name)?.original);
  const fields = [...all.values()].filter(
    ({ name, type, ui }) =>
      !deleted &&
      !list.linkFields.includes(name) &&
      !type.toUpdate &&
      ui.widget !== 'hidden' &&
      isShown(ui.showOn, valueOf),
  );
  const errors = rows.errorsOf(change);
  const general = [...errors].filter(([name]) => !fields.some((field) => field.name === name));
  const isOutdated = item && current && current.$etag !== item.$etag;

  const box = useRef<HTMLDivElement>(null);
  // Not its first input: a picker would open over the rest.
  useEffect(() => box.current?.focus(), []);

  function set(field: Field, value: Json | undefined, problem?: string) {
    const { [field.name]: _earlier, ...others } = values;
    const isKept = value !== undefined && (problem !== undefined || !isUnchanged(field, value));
    rows.update(
      change,
      {
        values: isKept ? { ...others, [field.name]: value } : others,
        problems: { ...problems, [field.name]: problem },
      },
      field.name,
    );
  }

  return (
    <div ref={box} tabIndex={-1} className={classes.childRow} role="group" aria-label={title}>
      <Group justify="space-between" wrap="nowrap" mb={6}>
        <Text size="sm" fw={600} truncate>
          {title}
        </Text>
        <CloseButton
          aria-label={t('Discard the changes to {name}', { name: title })}
          onClick={() => rows.drop(change)}
        />
      </Group>
      {general.length > 0 && (
        <Alert color="red" py="xs" mb="sm" aria-invalid tabIndex={-1}>
          {general.map(([, message]) => message).join(' ')}
          {isOutdated && (
            <Group gap="xs" mt="xs">
              <Button variant="default" size="xs" onClick={() => rows.update(change, { item: current })}>
                {t('Keep my changes')}
              </Button>
              <Button variant="default" size="xs" onClick={() => rows.drop(change)}>
                {t('Keep only theirs')}
              </Button>
            </Group>
          )}
        </Alert>
      )}
      <div key={item?.$etag} className={classes.childFields}>
        {fields.map((field) => (
          <FieldInput
            key={field.name}
            field={field}
            item={item}
            address={list.target}
            value={valueOf(field.name)}
            valueOf={valueOf}
            error={errors.get(field.name) ?? problems[field.name]}
            onChange={(value, problem) => set(field, value, problem)}
          />
        ))}
      </div>
    </div>
  );
}
