import { Link, Page, Panel, recordPath, useItems } from 'backdesk/client';

const cities = { component: 'com_travel', view: 'Cities' };

/** A page of the site's own, at /pages/Atlas. It reads through the same API, and so under the same rules, as a grid. */
export default function Atlas() {
  const { data, error } = useItems(cities, {
    select: '$label, latitude, longitude, population',
    filter: { latitude: { type: 'compare', operator: 'notEmpty' } },
    order: { population: 'DESC' },
    pagination: { limit: 1000, total: false },
  });
  return (
    <Page title="Atlas" lead={error?.message ?? 'The thousand largest cities. Choose one to open it.'} width="wide">
      <Panel p="md">
        <svg viewBox="-130 -68 310 115" role="group" aria-label="Map" display="block">
          {data?.items.map((city) => (
            <Link key={city.$id} to={recordPath(cities, 'read', city.$id ?? '')} tabIndex={-1}>
              <circle
                cx={Number(city.longitude)}
                cy={-Number(city.latitude)}
                r={Math.sqrt(Number(city.population)) / 2000}
                fill="var(--mantine-color-anchor)"
                fillOpacity={0.55}
              >
                <title>{city.$label as string}</title>
              </circle>
            </Link>
          ))}
        </svg>
      </Panel>
    </Page>
  );
}
