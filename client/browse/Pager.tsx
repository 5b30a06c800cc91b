import { Button, Group, NativeSelect, Pagination, Text } from '@mantine/core';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { defaultState } from './browseState.ts';
import classes from './browse.module.css';
import type { Browse } from './useBrowse.ts';
import { t } from '../app/translate.ts';

const PAGE_SIZES = [10, 25, 50, 100, 250];

export function Pager({ browse }: { browse: Browse }) {
  const { meta, state, lastPage, hasNextPage, selection } = browse;
  const sizes = [...new Set([...PAGE_SIZES, defaultState(meta).pageSize, state.pageSize])].toSorted((a, b) => a - b);
  return (
    <div className={classes.pager}>
      {selection.target.count > 0 ? <SelectionSummary browse={browse} /> : <Position browse={browse} />}
      <Group gap="sm">
        <NativeSelect
          size="xs"
          display={meta.hides?.includes('pageSize') ? 'none' : undefined}
          aria-label={t('Rows per page')}
          data={sizes.map((size) => ({ value: String(size), label: t('{count} per page', { count: size }) }))}
          value={String(state.pageSize)}
          onChange={({ target }) => browse.setPageSize(Number(target.value))}
        />
        {/* Until the total is known, the rows alone say whether another page follows. */}
        <Pagination.Root
          size={30}
          total={lastPage ?? state.page + Number(hasNextPage)}
          value={state.page}
          onChange={browse.setPage}
          getItemProps={(page) => ({ 'aria-label': t('Page {page}', { page }) })}
        >
          <Group component="nav" aria-label={t('Pages')} gap={4} wrap="nowrap">
            <Pagination.Previous aria-label={t('Previous page')} />
            {lastPage !== undefined && (
              <Group gap={4} wrap="nowrap" visibleFrom="sm" className={classes.pages}>
                <Pagination.Items />
              </Group>
            )}
            <Pagination.Next aria-label={t('Next page')} />
          </Group>
        </Pagination.Root>
      </Group>
    </div>
  );
}

function Position({ browse: { state, rowsOnPage, total, tree, loading } }: { browse: Browse }) {
  const start = (state.page - 1) * state.pageSize;
  const span = `${formatNumber(start + 1)}–${formatNumber(start + rowsOnPage)}`;
  const position = () => {
    // Folded groups take one line each, so a line's number is no longer a record's.
    if (state.foldAll || state.folded.length > 0) return t('Page {page}', { page: state.page });
    if (tree) return t('{span} at the top level', { span });
    return total === undefined ? span : t('{span} of {total}', { span, total });
  };
  return (
    <Text size="sm" c="dimmed">
      {rowsOnPage > 0 && !loading && position()}
    </Text>
  );
}

function SelectionSummary({ browse: { selection, total, meta } }: { browse: Browse }) {
  const { count } = selection.target;
  const records = formatCount(count, meta.nouns);
  return (
    <Group gap={4}>
      <Text size="sm" fw={500} me={4} role="status">
        {selection.allMatches ? t('All {records} selected', { records }) : t('{records} selected', { records })}
      </Text>
      {total !== undefined && count < total && (
        <Button variant="subtle" size="compact-sm" onClick={selection.selectAllMatches}>
          {t('Select all {count} matches', { count: total })}
        </Button>
      )}
      <Button variant="subtle" color="gray" size="compact-sm" onClick={selection.clear}>
        {t('Clear selection')}
      </Button>
    </Group>
  );
}
