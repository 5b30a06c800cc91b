import { ActionIcon, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { IconMoon, IconSun } from '@tabler/icons-react';
import { t } from '../app/translate.ts';

export function useOtherTheme() {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark' ? 'light' : 'dark';
  const [Glyph, label] = other === 'dark' ? [IconMoon, t('Use the dark theme')] : [IconSun, t('Use the light theme')];
  return { Glyph, label, run: () => setColorScheme(other) };
}

export function ThemeToggle() {
  const { Glyph, label, run } = useOtherTheme();
  return (
    <ActionIcon variant="subtle" color="gray" size="lg" aria-label={label} title={label} onClick={run}>
      <Glyph size={18} stroke={1.6} aria-hidden />
    </ActionIcon>
  );
}
