import { Button } from '@mantine/core';
import { IconFilterOff, IconInbox, IconTrash } from '@tabler/icons-react';
import { inSentence, t } from '../app/translate.ts';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { onDemand } from '../ui/onDemand.tsx';
import { Grid } from './grid/Grid.tsx';
import { Pager } from './Pager.tsx';
import type { Browse } from './useBrowse.ts';

const ChartView = onDemand(async () => (await import('../charts/ChartView.tsx')).ChartView);

/** The grid and its pager; or the chart, the error, or the reason why there are no rows. */
export function Results({ browse }: { browse: Browse }) {
  const { meta, state, lines, error, loading, filtered } = browse;
  const records = inSentence(meta.nouns.many);
  const clearButton = filtered && (
    <Button variant="default" onClick={browse.clearFilters}>
      {t('Clear filters')}
    </Button>
  );
  if (state.chart !== null) return <ChartView browse={browse} by={state.chart} />;
  if (error) {
    return (
      <ErrorNotice error={error} onRetry={browse.retry}>
        {clearButton || (
          <Button variant="default" onClick={() => browse.show('')}>
            {t('Standard view')}
          </Button>
        )}
      </ErrorNotice>
    );
  }
  if (lines.length > 0 || loading || state.page > 1) {
    return (
      <>
        <Grid browse={browse} />
        <Pager browse={browse} />
      </>
    );
  }
  if (!filtered && state.trash) return <Notice icon={IconTrash} title={t('The trash is empty')} />;
  if (!filtered) return <Notice icon={IconInbox} title={meta.emptyMessage ?? t('No {records} yet', { records })} />;
  return (
    <Notice
      icon={IconFilterOff}
      title={t('No {records} match', { records })}
      description={t('Try other words, or fewer filters.')}
    >
      {clearButton}
    </Notice>
  );
}
