import type { ToolbarButtonProps } from 'backdesk/client';

export default function Copy({ onPress, disabled }: ToolbarButtonProps) {
  return (
    <button disabled={disabled} onClick={onPress}>
      Clone
    </button>
  );
}
