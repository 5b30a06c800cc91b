import { ActionIcon, Button } from '@mantine/core';
import { IconArrowBackUp, IconPencil, IconPlus, IconTrash, type Icon } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { RelatedList, ViewAddress, ViewMeta } from '../../../shared/metadata.ts';
import type { Item } from '../../../shared/replies.ts';
import { viewMetaQuery } from '../../api/queries.ts';
import { RecordsTable } from '../../related/RecordsTable.tsx';
import { RelatedFooter } from '../../related/RelatedFooter.tsx';
import { RelatedTabs } from '../../related/RelatedTabs.tsx';
import { useRelatedRows } from '../../related/useRelatedRows.ts';
import { inSentence, t } from '../../app/translate.ts';
import classes from '../edit.module.css';
import type { Field } from '../fields/types.ts';
import { formFields } from '../formFields.ts';
import type { RecordForm } from '../useRecordForm.ts';
import { ChildRowForm } from './ChildRowForm.tsx';
import { useChildChanges } from './useChildChanges.ts';
import { isJsonObject, textOf } from '../../../shared/values.ts';

interface ChildListsProps {
  form: RecordForm;
  refusals: number;
}

/** The rows of other views that belong to a record. What is done to them is saved with it, all or nothing. */
export function ChildLists({ form, refusals }: ChildListsProps) {
  const lists = [...form.fields.values()].flatMap(({ list }) => list ?? []);
  const isFaulty = ({ name }: RelatedList) => [...form.errors.keys()].some((place) => place.startsWith(`${name}.`));
  return (
    <RelatedTabs className={classes.whole} lists={lists} isFaulty={isFaulty}>
      {(list, target) => {
        const field = form.fields.get(list.name);
        return field && <ChildRows form={form} refusals={refusals} field={field} list={list} target={target} />;
      }}
    </RelatedTabs>
  );
}

function useChildForm(address: ViewAddress, target: ViewMeta, task: 'add' | 'edit'): ViewMeta | undefined {
  const enabled = target.acl[task] === true && target.grid?.hasForm === true;
  return useQuery({ ...viewMetaQuery(address, task), enabled }).data;
}

function ChildRows({
  form,
  refusals,
  field,
  list,
  target,
}: ChildListsProps & { field: Field; list: RelatedList; target: ViewMeta }) {
  const { address = list.target, item: parent } = form.propsFor(field);
  const [adding, editing] = [useChildForm(list.target, target, 'add'), useChildForm(list.target, target, 'edit')];
  const id = typeof parent?.$id === 'string' ? parent.$id : undefined;
  const related = useRelatedRows({ address, id }, list, target, [
    '*',
    ...(editing?.query.select.filter((each) => typeof each !== 'string') ?? []),
  ]);
  const rows = useChildChanges(form, field);
  const noun = inSentence(target.nouns.one);

  // A refusal may be about a row that somebody else has changed.
  const { refetch } = related.query;
  useEffect(() => {
    if (refusals > 0 && id !== undefined) void refetch();
  }, [refusals, id, refetch]);

  /** A pivot's row, whose key is that of two records, goes by the one at its far end. */
  function nameOf(item: Item): string {
    const far = item.$id?.startsWith('[')
      ? item[related.columns.find(({ type }) => type === 'reference')?.name ?? '']
      : undefined;
    return textOf(isJsonObject(far) ? far.$label : item.$label) || textOf(item.$id);
  }

  function actions(item: Item) {
    const [change, name] = [rows.changeOf(item), nameOf(item)];
    const action = (Glyph: Icon, label: string, onClick: () => void, disabled = false) => (
      <ActionIcon
        variant="subtle"
        color="gray"
        bg="transparent"
        aria-label={label}
        title={label}
        disabled={disabled}
        onClick={onClick}
      >
        <Glyph size={16} stroke={1.7} aria-hidden />
      </ActionIcon>
    );
    return (
      <>
        {editing &&
          item.$can.edit &&
          action(IconPencil, t('Edit {name}', { name }), () => rows.start({ item }), change !== undefined)}
        {change?.deleted
          ? action(IconArrowBackUp, t('Keep {name}', { name }), () => rows.drop(change))
          : item.$can.remove && action(IconTrash, t('Delete {name}', { name }), () => rows.strike(item))}
      </>
    );
  }

  /** A switch that is required has a value before it is touched. */
  function add(meta: ViewMeta) {
    const switches = [...formFields(meta, undefined).values()].filter(
      ({ required, original }) => required && original === false,
    );
    rows.start({ values: Object.fromEntries(switches.map(({ name }) => [name, false])) });
  }

  const added = rows.changes.filter(({ item }) => !item);
  return (
    <>
      {related.rows.length > 0 && (
        <RecordsTable
          label={list.label}
          {...related}
          actions={actions}
          isStruck={(item) => rows.changeOf(item)?.deleted === true}
        />
      )}
      {rows.changes.map((change) => {
        const { item, deleted } = change;
        const meta = item ? (editing ?? target) : adding;
        const title = item
          ? nameOf(item)
          : t('New {record} {number}', { record: noun, number: added.indexOf(change) + 1 });
        const isQuiet = deleted && rows.errorsOf(change).size === 0;
        const current = related.rows.find(({ $id }) => $id === item?.$id);
        return meta && !isQuiet && <ChildRowForm key={change.key} {...{ list, meta, title, change, current, rows }} />;
      })}
      <RelatedFooter related={related} target={target}>
        {adding && (
          <Button
            variant="default"
            size="xs"
            leftSection={<IconPlus size={14} aria-hidden />}
            onClick={() => add(adding)}
          >
            {t('Add {record}', { record: noun })}
          </Button>
        )}
      </RelatedFooter>
    </>
  );
}
