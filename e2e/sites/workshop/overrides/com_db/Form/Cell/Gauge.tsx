import type { CellProps } from 'backdesk/client';

export default function Gauge({ value }: CellProps) {
  if (value === 13) throw new Error('Unlucky');
  return <span>Gauge {Number(value)}</span>;
}
