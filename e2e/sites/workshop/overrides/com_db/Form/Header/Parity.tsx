import type { FilterType } from 'backdesk/client';

const parity: FilterType = {
  toFilter: ({ filter, setting }) =>
    setting.even ? { type: 'multi', namespace: filter.path, value: [2, 4, 6] } : undefined,
  Control: ({ onChange }) => <button onClick={() => onChange({ even: true })}>Even only</button>,
  Summary: () => 'even',
};

export default parity;
