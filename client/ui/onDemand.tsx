import { lazy, Suspense, type ComponentType, type ReactNode } from 'react';

/** A component whose code is fetched when it is first drawn, which keeps it out of the first download. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  fallback?: ReactNode,
): ComponentType<Props> {
  const Loaded = lazy(async () => ({ default: await load() }));
  return (props) => (
    <Suspense fallback={fallback}>
      <Loaded {...props} />
    </Suspense>
  );
}
