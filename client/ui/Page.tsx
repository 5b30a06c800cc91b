import { Anchor, Box, Group, Text, type BoxProps } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { IconChevronLeft } from '@tabler/icons-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { siteQuery } from '../api/queries.ts';
import classes from './ui.module.css';

interface PageProps {
  title: string;
  /** Beside the title: a count, a state. */
  note?: ReactNode;
  /** Under the title: what the page is for. */
  lead?: string;
  back?: { to: string; label: string };
  actions?: ReactNode;
  width?: 'reading' | 'wide' | 'full';
  children: ReactNode;
}

export function Page({ title, note, lead, back, actions, width = 'reading', children }: PageProps) {
  const { data: site } = useSuspenseQuery(siteQuery);
  useDocumentTitle(title === site.title ? title : `${title} · ${site.title}`);
  return (
    <div className={classes.page} data-width={width}>
      <div className={classes.header}>
        <div className={classes.heading}>
          {back && (
            <Anchor component={Link} to={back.to} size="sm" c="dimmed" display="inline-flex" py={2}>
              <Group component="span" gap={2}>
                <IconChevronLeft size={14} aria-hidden />
                {back.label}
              </Group>
            </Anchor>
          )}
          <Group gap="sm" align="baseline" wrap="nowrap">
            <h1 className={classes.title}>{title}</h1>
            {note}
          </Group>
        </div>
        {actions}
      </div>
      {lead && (
        <Text size="sm" c="dimmed" mt={-10}>
          {lead}
        </Text>
      )}
      {children}
    </div>
  );
}

export function Panel({ className = '', ...props }: BoxProps & { children: ReactNode; 'aria-label'?: string }) {
  return (
    <Box component={props['aria-label'] ? 'section' : 'div'} className={`${classes.panel} ${className}`} {...props} />
  );
}
