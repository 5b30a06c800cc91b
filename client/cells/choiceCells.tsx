import { use } from 'react';
import type { ColumnMeta } from '../../shared/metadata.ts';
import { textOf, type Choice, type Json } from '../../shared/values.ts';
import { t } from '../app/translate.ts';
import { splitCommas, useLabelledValues } from '../choices/useChoices.ts';
import classes from './cells.module.css';
import { CellScope } from './scope.ts';
import type { CellProps } from './types.ts';

function membersOf({ multiple }: ColumnMeta, value: Json = null): string[] {
  return multiple ? splitCommas(value) : (Array.isArray(value) ? value : [value]).map(textOf);
}

/** A value that no choice matches is shown as it is. */
function labelsOf({ value, column }: CellProps, choices: Choice[] = []): string {
  const labelOf = (text: string) => choices.find((choice) => textOf(choice.value) === text)?.label ?? text;
  return membersOf(column, value).map(labelOf).join(', ');
}

function LookedUpCell(props: CellProps) {
  const { column, item } = props;
  const { rows = [item] } = use(CellScope);
  // Every cell of the column asks the same question, so it is sent once.
  const values = new Set(rows.flatMap((row) => membersOf(column, row[column.name])).filter(Boolean));
  const found = useLabelledValues({ options: column.options, source: column.lookup }, [...values]);
  return labelsOf(props, [...(column.options ?? []), ...found]);
}

function ColoredChoices({ value, column }: CellProps) {
  return membersOf(column, value)
    .filter(Boolean)
    .map((text) => {
      const { label = text, color = 'gray' } = column.options?.find((choice) => textOf(choice.value) === text) ?? {};
      const tone: Record<string, string> = { '--tone': `var(--mantine-color-${color}-6)` };
      return (
        <span key={text} className={classes.state} style={tone}>
          {label}
        </span>
      );
    });
}

export function ChoiceCell(props: CellProps) {
  const { lookup, options } = props.column;
  if (lookup) return <LookedUpCell {...props} />;
  return options?.some(({ color }) => color) ? <ColoredChoices {...props} /> : labelsOf(props, options);
}

export function StateCell(props: CellProps) {
  const { value, column, item, links } = props;
  const { runTask } = use(CellScope);
  const look = { className: classes.state, 'data-state': textOf(value), children: labelsOf(props, column.options) };
  const [task, label] =
    Number(value) === 1 ? [column.toggle?.unpublish, t('Unpublish')] : [column.toggle?.publish, t('Publish')];
  const id = item.$id;
  if (!task || !runTask || !links || id === null || item.$can[task] === false) return <span {...look} />;
  return <button {...look} type="button" title={label} onClick={() => runTask(task, label, id)} />;
}
