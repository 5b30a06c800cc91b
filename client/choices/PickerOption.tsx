import { Text } from '@mantine/core';

export interface PickerOptionProps {
  label: string;
  note: string | undefined;
  checked: boolean | undefined;
  /** Another has the same label, so the note is part of its name. */
  isAmbiguous: boolean;
}

export function PickerOption({ label, note, checked, isAmbiguous }: PickerOptionProps) {
  return (
    <div>
      <Text inherit fw={checked ? 600 : undefined}>
        {label}
      </Text>
      {note && (
        <Text size="xs" opacity={0.8} aria-hidden={!isAmbiguous}>
          {note}
        </Text>
      )}
    </div>
  );
}
