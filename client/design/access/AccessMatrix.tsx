import { Button, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconChevronDown } from '@tabler/icons-react';
import { useState } from 'react';
import type { UserGroup } from '../../../shared/accounts.ts';
import { tableRights, type AccessDesign, type TableAccess, type TableRight } from '../../../shared/design.ts';
import { viewPath } from '../../app/paths.ts';
import { plural, received, t } from '../../app/translate.ts';
import { createDrafts, isSame } from '../drafts.ts';
import classes from './access.module.css';
import { ColumnRules } from './ColumnRules.tsx';
import { EffectsDialog } from './EffectsDialog.tsx';
import { RowRules } from './RowRules.tsx';

type Table = AccessDesign['tables'][number];

/** The tables that were changed, by path. */
const useAccessDraft = createDrafts<Record<string, TableAccess>>();
const rightLabels: Record<TableRight, string> = {
  read: t('Read'),
  add: t('Add'),
  edit: t('Edit'),
  delete: t('Delete'),
};
const LONG_LIST = 12;

const storedOf = ({ component, view, rights, columns, rows }: Table): TableAccess => ({
  component,
  view,
  rights,
  columns,
  rows,
});

/** Every other right needs reading, so it comes and goes with them. */
function withRight(table: Table, access: TableAccess, right: TableRight, isGiven: boolean): TableAccess {
  const wanted = isGiven
    ? [...access.rights, 'read', right]
    : right === 'read'
      ? []
      : access.rights.filter((each) => each !== right);
  return { ...access, rights: tableRights.filter((each) => wanted.includes(each) && !table.withheld[each]) };
}

function limitsOf({ columns, rows }: TableAccess, { hasOtherRows }: Table): string {
  const parts = [
    ...(columns.length > 0 ? [plural(columns.length, '1 column held back', '{count} columns held back')] : []),
    ...(rows.length > 0 || hasOtherRows ? [t('some rows')] : []),
  ];
  return parts.join(', ') || t('All columns and rows');
}

interface TableRowProps {
  table: Table;
  access: TableAccess;
  attributes: string[];
  onChange: (access: TableAccess) => void;
}

function TableRow({ table, access, attributes, onChange }: TableRowProps) {
  const [isOpen, setIsOpen] = useState(false);
  const mayRead = access.rights.includes('read');
  return (
    <tbody>
      <tr>
        <th scope="row">{table.title}</th>
        {tableRights.map((right) => (
          <td key={right} title={received(table.withheld[right] ?? '') || undefined}>
            <Checkbox
              aria-label={`${table.title}: ${rightLabels[right]}`}
              disabled={Boolean(table.withheld[right] ?? table.withheld.read)}
              checked={mayRead && access.rights.includes(right)}
              onChange={({ target }) => onChange(withRight(table, access, right, target.checked))}
            />
          </td>
        ))}
        <td>
          {mayRead && table.fields.length > 0 && (
            <Button
              variant="subtle"
              color={access.columns.length + access.rows.length > 0 ? undefined : 'gray'}
              size="compact-sm"
              aria-expanded={isOpen}
              aria-label={`${table.title}: ${limitsOf(access, table)}`}
              rightSection={<IconChevronDown size={14} aria-hidden />}
              onClick={() => setIsOpen(!isOpen)}
            >
              <span className={classes.limits}>{limitsOf(access, table)}</span>
            </Button>
          )}
        </td>
      </tr>
      {isOpen && mayRead && (
        <tr>
          <td colSpan={tableRights.length + 2} className={classes.details}>
            <RowRules
              table={table}
              rows={access.rows}
              attributes={attributes}
              onChange={(rows) => onChange({ ...access, rows })}
            />
            <ColumnRules
              table={table}
              columns={access.columns}
              onChange={(columns) => onChange({ ...access, columns })}
            />
          </td>
        </tr>
      )}
    </tbody>
  );
}

export function AccessMatrix({
  group,
  access: { tables, revision, attributes },
}: {
  group: UserGroup;
  access: AccessDesign;
}) {
  const draft = useAccessDraft(group.id, {}, revision);
  const [wanted, setWanted] = useInputState('');
  const [isReviewing, setIsReviewing] = useState(false);
  const shown = tables.filter(({ title }) => title.toLowerCase().includes(wanted.trim().toLowerCase()));
  const accessTo = (table: Table) => draft.value[viewPath(table)] ?? storedOf(table);
  const changed = Object.values(draft.value);

  function change(changes: [Table, TableAccess][]) {
    const next = { ...draft.value };
    for (const [table, access] of changes) {
      if (isSame(access, storedOf(table))) delete next[viewPath(table)];
      else next[viewPath(table)] = access;
    }
    draft.set(next);
  }

  function heading(right: TableRight) {
    const open = shown.filter(({ withheld }) => !withheld[right] && !withheld.read);
    const count = open.filter((table) =>
      ['read' as const, right].every((each) => accessTo(table).rights.includes(each)),
    ).length;
    return (
      <th key={right} scope="col">
        {rightLabels[right]}
        <Checkbox
          mt={4}
          aria-label={`${t('Every table')}: ${rightLabels[right]}`}
          checked={count > 0 && count === open.length}
          indeterminate={count > 0 && count < open.length}
          onChange={() =>
            change(open.map((table) => [table, withRight(table, accessTo(table), right, count < open.length)]))
          }
        />
      </th>
    );
  }

  return (
    <>
      <table className={classes.matrix} aria-label={t('Access of {name}', { name: group.name })}>
        <thead>
          <tr>
            <th scope="col" aria-label={t('Table')}>
              {tables.length > LONG_LIST ? (
                <TextInput
                  size="xs"
                  maw={220}
                  fw={400}
                  aria-label={t('Find a table')}
                  placeholder={t('Find a table')}
                  value={wanted}
                  onChange={setWanted}
                />
              ) : (
                t('Table')
              )}
            </th>
            {tableRights.map(heading)}
            <th scope="col">
              <span className={classes.limits}>{t('Limits')}</span>
            </th>
          </tr>
        </thead>
        {shown.map((table) => (
          <TableRow
            key={viewPath(table)}
            table={table}
            access={accessTo(table)}
            attributes={attributes}
            onChange={(next) => change([[table, next]])}
          />
        ))}
      </table>
      {draft.isChanged && (
        <Group className={classes.saveBar} gap="xs" justify="flex-end">
          <Text size="sm" flex={1} visibleFrom="xs">
            {plural(changed.length, '1 table changed', '{count} tables changed')}
          </Text>
          <Button variant="default" onClick={draft.discard}>
            {t('Discard changes')}
          </Button>
          <Button onClick={() => setIsReviewing(true)}>{t('Review and save…')}</Button>
        </Group>
      )}
      {isReviewing && (
        <EffectsDialog
          revision={draft.revision}
          edit={{ kind: 'access', group: group.id, tables: changed }}
          onSaved={draft.discard}
          onClose={() => setIsReviewing(false)}
        />
      )}
    </>
  );
}
