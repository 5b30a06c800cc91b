import { Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { Component, Suspense, type ReactNode } from 'react';
import { t } from '../app/translate.ts';
import { onDemand } from './onDemand.tsx';
import { page } from '../app/page.ts';

const FaultPlace = onDemand(async () => (await import('../site/watching.tsx')).FaultPlace);

interface ContainedProps {
  /** The part inside. When another takes its place, as on a hot reload, it gets a fresh start. */
  part: unknown;
  children: ReactNode;
}

interface Fault {
  part?: unknown;
  error?: Error;
}

/** A box around a part that a site may have written. If that throws, only the box is lost. */
export class Contained extends Component<ContainedProps, Fault> {
  override state: Fault = {};

  static getDerivedStateFromProps({ part }: ContainedProps, state: Fault): Fault | null {
    return part === state.part ? null : { part, error: undefined };
  }

  static getDerivedStateFromError(thrown: unknown): Fault {
    return { error: thrown instanceof Error ? thrown : new Error(String(thrown)) };
  }

  override render() {
    const { error } = this.state;
    if (!error) return <Suspense>{this.props.children}</Suspense>;
    return (
      <Text span role="alert" size="xs" c="var(--mantine-color-error)" title={error.message}>
        <IconAlertTriangle size={13} style={{ verticalAlign: -2 }} aria-hidden />{' '}
        {t('This part failed: {message}', { message: error.message })}
        {page.watching && <FaultPlace error={error} />}
      </Text>
    );
  }
}
