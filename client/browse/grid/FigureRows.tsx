import { UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import type { Aggregates } from '../../../shared/replies.ts';
import { Cell } from '../../cells/Cell.tsx';
import { formatCount } from '../../format/numbers.ts';
import { inSentence, t } from '../../app/translate.ts';
import { figureLabels, formatFigure } from '../figures.ts';
import type { GroupLine } from '../gridLines.ts';
import { groupColumn, type Browse } from '../useBrowse.ts';
import classes from './grid.module.css';
import type { ColumnLayout } from './useColumnLayout.ts';

interface RowProps {
  browse: Browse;
  layout: ColumnLayout;
}

interface FigureCellsProps extends RowProps {
  aggregates: Aggregates | undefined;
  scope: 'row' | 'rowgroup';
  children: ReactNode;
}

/** A title, then each figure under its column. The title takes the first column, and its figure with it. */
function FigureCells({ browse: { columns, state, moves }, layout, aggregates, scope, children }: FigureCellsProps) {
  const nameOf = (column: ColumnMeta) => state.totals.find(({ path }) => path === column.name)?.name;
  const figureOf = (column: ColumnMeta | undefined) => {
    const name = column && nameOf(column);
    const figures = column && aggregates?.[column.name];
    return (
      name &&
      figures && (
        <>
          {' '}
          <span className={classes.count}>{figureLabels[name]}</span> {formatFigure(name, figures[name])}
        </>
      )
    );
  };
  const first = columns.findIndex((column, index) => index > 0 && nameOf(column));
  const rest = first < 0 ? [] : columns.slice(first);
  return (
    <>
      <th scope={scope} colSpan={layout.span - rest.length - Number(moves !== undefined && rest.length > 0)}>
        <span className={classes.groupTitle}>
          {children}
          {figureOf(columns[0])}
        </span>
      </th>
      {rest.map((column) => (
        <td key={column.name} {...layout.cellProps(column)}>
          {figureOf(column)}
        </td>
      ))}
      {moves && rest.length > 0 && <td />}
    </>
  );
}

export function GroupRow({ line, ...props }: RowProps & { line: GroupLine }) {
  const { meta, state, toggleFold } = props.browse;
  const { item, values, folded, figures } = line;
  const column = groupColumn(meta, state.groupBy[values.length - 1] ?? '');
  const Glyph = folded ? IconChevronRight : IconChevronDown;
  const title = (
    <span>
      {column.type === 'boolean' && `${column.label}: `}
      {item[column.name] === null ? (
        t('No {name}', { name: inSentence(column.label) })
      ) : (
        <Cell column={column} item={item} links={false} />
      )}{' '}
      {figures && <span className={classes.count}>{formatCount(figures.count, meta.nouns)}</span>}
    </span>
  );
  return (
    <tr className={classes.group} data-level={values.length}>
      <FigureCells {...props} aggregates={figures?.aggregates} scope="rowgroup">
        {item.$id === null ? (
          title
        ) : (
          <UnstyledButton className={classes.fold} aria-expanded={!folded} onClick={() => toggleFold(line)}>
            <Glyph size={15} aria-hidden />
            {title}
          </UnstyledButton>
        )}
      </FigureCells>
    </tr>
  );
}

export function TotalsRow(props: RowProps) {
  return (
    <tfoot>
      <tr className={classes.group}>
        <FigureCells {...props} aggregates={props.browse.aggregates} scope="row">
          {t('All matches')}
        </FigureCells>
      </tr>
    </tfoot>
  );
}
