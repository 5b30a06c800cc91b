import { Button, ColorSwatch, Group, Input, Menu, Stack, TextInput, UnstyledButton } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { FieldDesign, FieldSettings } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { colorNames, textOf, type ColorName } from '../../shared/values.ts';
import { fetchChoices } from '../api/calls.ts';
import { t } from '../app/translate.ts';
import { notifyFailure } from '../ui/notify.ts';
import classes from './design.module.css';
import { AddButton, RemoveButton } from './parts.tsx';

type Options = FieldSettings['options'];

const colorLabels: Record<ColorName, string> = {
  gray: t('Grey'),
  red: t('Red'),
  pink: t('Pink'),
  grape: t('Purple'),
  violet: t('Violet'),
  indigo: t('Indigo'),
  blue: t('Blue'),
  cyan: t('Cyan'),
  teal: t('Teal'),
  green: t('Green'),
  lime: t('Lime'),
  yellow: t('Yellow'),
  orange: t('Orange'),
};

function Swatch({ color }: { color: ColorName | undefined }) {
  return (
    <ColorSwatch
      component="span"
      display="block"
      size={18}
      color={color ? `var(--mantine-color-${color}-6)` : 'transparent'}
    />
  );
}

interface ChoicesEditorProps {
  address: ViewAddress;
  field: FieldDesign;
  options: Options;
  error: string | undefined;
  onChange: (options: Options) => void;
}

export function ChoicesEditor({ address, field, options, error, onChange }: ChoicesEditorProps) {
  const path = field.paths[1] ?? field.name;
  const fill = useMutation({
    mutationFn: () => fetchChoices({ ...address, value: path, label: path }, {}),
    onSuccess: ({ choices }) => {
      const values = choices
        .map(({ value }) => textOf(value))
        .filter((value) => value !== '' && !options.some((own) => own.value === value));
      onChange([...options, ...values.map((value) => ({ value, label: value }))]);
    },
    onError: (cause) => notifyFailure(t('Not loaded'), cause),
  });
  return (
    <Input.Wrapper label={t('Choices')} labelElement="div" error={error}>
      <Stack gap={6}>
        {options.map((option, index) => {
          const change = (changes: Partial<Options[number]>) =>
            onChange(options.with(index, { ...option, ...changes }));
          const number = index + 1;
          return (
            <Group key={index} gap={6} wrap="nowrap" role="group" aria-label={t('Choice {number}', { number })}>
              <Menu position="bottom-start">
                <Menu.Target>
                  <UnstyledButton
                    p={4}
                    aria-label={t('Colour: {name}', { name: option.color ? colorLabels[option.color] : t('None') })}
                  >
                    <Swatch color={option.color} />
                  </UnstyledButton>
                </Menu.Target>
                <Menu.Dropdown className={classes.colors}>
                  {[undefined, ...colorNames].map((color) => (
                    <Menu.Item
                      key={color ?? ''}
                      leftSection={<Swatch color={color} />}
                      onClick={() => change({ color })}
                    >
                      {color ? colorLabels[color] : t('None')}
                    </Menu.Item>
                  ))}
                </Menu.Dropdown>
              </Menu>
              <TextInput
                size="xs"
                flex={1}
                aria-label={t('Value')}
                placeholder={t('Value')}
                value={option.value}
                onChange={({ target }) => change({ value: target.value })}
              />
              <TextInput
                size="xs"
                flex={1}
                aria-label={t('Shown as')}
                placeholder={t('Shown as')}
                value={option.label}
                onChange={({ target }) => change({ label: target.value })}
              />
              <RemoveButton
                label={t('Remove choice {number}', { number })}
                onClick={() => onChange(options.toSpliced(index, 1))}
              />
            </Group>
          );
        })}
        <Group gap={4}>
          <AddButton onClick={() => onChange([...options, { value: '', label: '' }])}>{t('Add a choice')}</AddButton>
          <Button variant="subtle" size="compact-sm" loading={fill.isPending} onClick={() => fill.mutate()}>
            {t('Add the values in use')}
          </Button>
        </Group>
      </Stack>
    </Input.Wrapper>
  );
}
