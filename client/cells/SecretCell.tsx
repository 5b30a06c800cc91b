import { Anchor } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { textOf } from '../../shared/values.ts';
import { revealSecret } from '../api/navigation.ts';
import { t } from '../app/translate.ts';
import classes from './cells.module.css';
import type { CellProps } from './types.ts';

/** The value is fetched only when it is asked for, and is kept in no cache. */
export function SecretCell({ column: { name, target }, item: { $id } }: CellProps) {
  const { data, error, mutate } = useMutation({
    mutationFn: async () => (target && $id !== null ? revealSecret(target, $id, name) : undefined),
    gcTime: 0,
  });
  if (data) return <span className={classes.code}>{textOf(data.value) || '—'}</span>;
  return (
    <Anchor component="button" type="button" inherit onClick={() => mutate()}>
      {error?.message ?? t('Reveal (this is logged)')}
    </Anchor>
  );
}
