import { NativeSelect, Text } from '@mantine/core';
import { columnAccesses, type AccessDesign, type TableAccess } from '../../../shared/design.ts';
import { t } from '../../app/translate.ts';
import classes from './access.module.css';

const labels = { edit: t('Visible'), read: t('Read-only'), hidden: t('Hidden') };

interface ColumnRulesProps {
  table: AccessDesign['tables'][number];
  columns: TableAccess['columns'];
  onChange: (columns: TableAccess['columns']) => void;
}

export function ColumnRules({ table: { fields, title }, columns, onChange }: ColumnRulesProps) {
  const accessTo = (column: string) => columns.find(({ name }) => name === column)?.access ?? 'edit';
  function set(column: string, text: string) {
    const wanted = columnAccesses.find((each) => each === text) ?? 'edit';
    onChange(
      fields
        .map(({ name }) => ({ name, access: name === column ? wanted : accessTo(name) }))
        .filter(({ access }) => access !== 'edit'),
    );
  }
  return (
    <div role="group" aria-label={t('Columns of {title}', { title })}>
      <Text size="sm" fw={500} mt="md" mb={6}>
        {t('Columns')}
      </Text>
      <div className={classes.columns}>
        {fields.map((field) => {
          // What a group above holds back cannot be given here.
          const least = columnAccesses.indexOf(field.inherited ?? 'edit');
          const access = columnAccesses[Math.max(least, columnAccesses.indexOf(accessTo(field.name)))];
          return (
            <NativeSelect
              key={field.name}
              size="xs"
              className={classes.column}
              mod={{ limited: access !== 'edit' }}
              label={field.title}
              data={columnAccesses.map((value, index) => ({
                value,
                label: labels[value],
                disabled: index < least || (field.isKey && value === 'hidden'),
              }))}
              value={access}
              onChange={({ target }) => set(field.name, target.value)}
            />
          );
        })}
      </div>
    </div>
  );
}
