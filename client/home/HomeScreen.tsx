import { useSuspenseQuery } from '@tanstack/react-query';
import { siteQuery } from '../api/queries.ts';
import { Dashboard } from './DashboardScreen.tsx';
import { widgets } from '../registries/registries.ts';
import { t } from '../app/translate.ts';
import { Contained } from '../ui/Contained.tsx';
import { Page } from '../ui/Page.tsx';
import classes from './home.module.css';
import { PinnedViews } from './PinnedViews.tsx';
import { RecentChanges } from './RecentChanges.tsx';
import { ViewCounts } from './ViewCounts.tsx';

widgets.addDefaults({ counts: ViewCounts, pinned: PinnedViews, changes: RecentChanges });

export function HomeScreen() {
  const own = useSuspenseQuery(siteQuery).data.dashboards?.find(({ isHome }) => isHome);
  if (own) return <Dashboard name={own.name} />;
  return (
    <Page title={t('Home')} width="wide">
      <div className={classes.dashboard}>
        {widgets.all().map(([name, Widget]) => (
          <Contained key={name} part={Widget}>
            <Widget />
          </Contained>
        ))}
      </div>
    </Page>
  );
}
