import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../../app/translate.ts';

/** For settings that are typed: half a number or date should not reach the grid. */
export function FilterForm({ onApply, children }: { onApply: () => void; children: ReactNode }) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onApply();
      }}
    >
      <Stack gap="sm">
        {children}
        <Button type="submit">{t('Apply')}</Button>
      </Stack>
    </form>
  );
}
