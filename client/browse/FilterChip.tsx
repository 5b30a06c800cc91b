import { Popover, UnstyledButton } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { JsonObject } from '../../shared/values.ts';
import classes from './browse.module.css';
import { filterTypes } from './filters/registry.ts';
import type { FilterControlProps, FilterProps, FilterType } from './filters/types.ts';
import { t } from '../app/translate.ts';
import { Contained } from '../ui/Contained.tsx';

interface FilterChipProps extends FilterProps {
  opened: boolean;
  onOpenedChange: (opened: boolean) => void;
  onChange: (setting: JsonObject) => void;
  onRemove: () => void;
}

/** An active filter in a few words, which opens its control. */
export function FilterChip({ filter, setting, opened, onOpenedChange, onChange, onRemove }: FilterChipProps) {
  const button = useRef<HTMLButtonElement>(null);

  function finish() {
    onOpenedChange(false);
    button.current?.focus();
  }

  // On the window, because the focus is lost when new choices replace the one that had it.
  const onKeyDown = useEffectEvent(({ key }: KeyboardEvent) => key === 'Escape' && finish());
  useEffect(() => {
    if (!opened) return undefined;
    window.addEventListener('keydown', onKeyDown, true);
    return () => window.removeEventListener('keydown', onKeyDown, true);
  }, [opened]);
  const type = filterTypes.get(filter.type);
  if (!type) return null;

  return (
    <div className={classes.chip}>
      <Popover
        opened={opened}
        onDismiss={() => onOpenedChange(false)}
        position="bottom-start"
        width="min(340px, calc(100vw - 24px))"
        transitionProps={{ duration: 0 }}
        trapFocus
      >
        <Popover.Target ref={button}>
          <UnstyledButton className={classes.chipText} onClick={() => onOpenedChange(!opened)}>
            {filter.label}
            {type.toFilter({ filter, setting }) && (
              <>
                {': '}
                <b>
                  <Contained part={type}>
                    <type.Summary filter={filter} setting={setting} />
                  </Contained>
                </b>
              </>
            )}
          </UnstyledButton>
        </Popover.Target>
        <Popover.Dropdown p="sm">
          <Contained part={type}>
            <OpenControl type={type} filter={filter} setting={setting} onChange={onChange} onDone={finish} />
          </Contained>
        </Popover.Dropdown>
      </Popover>
      <UnstyledButton
        className={classes.chipRemove}
        aria-label={t('Remove the {name} filter', { name: filter.label })}
        onClick={onRemove}
      >
        <IconX size={14} aria-hidden />
      </UnstyledButton>
    </div>
  );
}

/** Holds the setting while the control is open: the URL follows a moment later, and keeps nothing that is blank. */
function OpenControl({ type, setting, onChange, ...props }: FilterControlProps & { type: FilterType }) {
  const [draft, setDraft] = useState(setting);
  return (
    <type.Control
      {...props}
      setting={draft}
      onChange={(next) => {
        setDraft(next);
        onChange(next);
      }}
    />
  );
}
