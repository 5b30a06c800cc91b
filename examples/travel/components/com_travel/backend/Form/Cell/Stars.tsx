import type { CellProps } from 'backdesk/client';

/** Draws `<field type="Stars"/>` in grids and read views. */
export default function Stars({ value }: CellProps) {
  const stars = Math.min(Math.max(Number(value), 0), 5);
  return (
    <span role="img" aria-label={`${stars} of 5`} style={{ color: '#e08700', letterSpacing: 1 }}>
      {'★'.repeat(stars).padEnd(5, '☆')}
    </span>
  );
}
