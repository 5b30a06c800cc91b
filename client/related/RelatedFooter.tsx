import { Group, Pagination, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ViewMeta } from '../../shared/metadata.ts';
import bars from '../browse/browse.module.css';
import { formatCount } from '../format/numbers.ts';
import { t } from '../app/translate.ts';
import { RELATED_PAGE_SIZE, type useRelatedRows } from './useRelatedRows.ts';

interface RelatedFooterProps {
  related: ReturnType<typeof useRelatedRows>;
  target: ViewMeta;
  children: ReactNode;
}

export function RelatedFooter({ related: { total, page, setPage, query }, target, children }: RelatedFooterProps) {
  return (
    <div className={bars.pager}>
      <Group gap="sm">
        {children}
        <Text size="sm" c={query.error ? 'var(--mantine-color-error)' : 'dimmed'} role="status">
          {query.error?.message ?? (query.data && formatCount(total, target.nouns))}
        </Text>
      </Group>
      {total > RELATED_PAGE_SIZE && (
        <Pagination.Root size={30} total={Math.ceil(total / RELATED_PAGE_SIZE)} value={page} onChange={setPage}>
          <Group gap={6}>
            <Text size="sm" c="dimmed">
              {t('Page {page}', { page })}
            </Text>
            <Pagination.Previous aria-label={t('Previous page')} />
            <Pagination.Next aria-label={t('Next page')} />
          </Group>
        </Pagination.Root>
      )}
    </div>
  );
}
