import { Menu, Text, UnstyledButton } from '@mantine/core';
import { IconCheck, IconX } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { Asset, MatrixCell, MatrixReply, RuleChange, RuleSetting } from '../../shared/accounts.ts';
import { setRule } from '../api/access.ts';
import { notifyFailure } from '../ui/notify.ts';
import classes from './admin.module.css';
import { inTreeOrder } from './groups.ts';
import { Indented } from './parts.tsx';

const settings: [RuleSetting, string][] = [
  ['inherit', 'Inherit'],
  ['allow', 'Allow'],
  ['deny', 'Deny'],
];

/** Groups by actions. Each cell shows the effective result, and opens to its reason and its rule. */
export function PermissionMatrix({ asset, matrix: { groups, actions, cells } }: { asset: Asset; matrix: MatrixReply }) {
  const { mutate } = useMutation({
    mutationFn: (change: RuleChange) => setRule(asset, change),
    onError: (error) => notifyFailure('The rule was not changed', error),
  });
  const cellsByPlace = new Map(cells.map((cell) => [`${cell.group} ${cell.action}`, cell]));
  return (
    <>
      <div className={classes.scroller}>
        <table className={classes.matrix} aria-label="Permissions">
          <thead>
            <tr>
              <th scope="col">Group</th>
              {actions.map(({ name, title, description }) => (
                <th key={name} scope="col" title={description ?? name}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {inTreeOrder(groups).map((group) => (
              <tr key={group.id}>
                <th scope="row">
                  <Indented depth={group.ancestors.length}>{group.name}</Indented>
                </th>
                {actions.map(({ name: action, title }) => {
                  const cell = cellsByPlace.get(`${group.id} ${action}`);
                  const change = (setting: RuleSetting) => mutate({ group: group.id, action, setting });
                  return (
                    <td key={action}>
                      {cell && <RuleCell name={`${group.name}, ${title}`} cell={cell} onChange={change} />}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Text size="xs" c="dimmed" px="md" py="sm">
        A filled cell has a rule set here; the others inherit. Choose a cell to see why, or to change it at once.
      </Text>
    </>
  );
}

interface RuleCellProps {
  name: string;
  cell: MatrixCell;
  onChange: (setting: RuleSetting) => void;
}

function RuleCell({ name, cell: { setting, allowed, reason, editable }, onChange }: RuleCellProps) {
  const Glyph = allowed ? IconCheck : IconX;
  const origin = setting === 'inherit' ? 'inherited' : `set to ${setting}`;
  return (
    <Menu width={280}>
      <Menu.Target>
        <UnstyledButton
          className={classes.rule}
          data-setting={setting}
          data-allowed={allowed || undefined}
          aria-label={`${name}: ${allowed ? 'allowed' : 'not allowed'}, ${origin}`}
        >
          <Glyph size={15} aria-hidden />
          {setting !== 'inherit' && (setting === 'allow' ? 'Allow' : 'Deny')}
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{reason}</Menu.Label>
        <Menu.Divider />
        {settings.map(([value, label]) => (
          <Menu.Item
            key={value}
            disabled={!editable}
            rightSection={value === setting && <IconCheck size={14} aria-hidden />}
            onClick={() => onChange(value)}
          >
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
