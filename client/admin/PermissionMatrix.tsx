import { Menu, Text, UnstyledButton } from '@mantine/core';
import { IconCheck, IconX } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { Asset, MatrixCell, MatrixReply, RuleChange, RuleSetting } from '../../shared/accounts.ts';
import { setRule } from '../api/access.ts';
import { notifyFailure } from '../ui/notify.ts';
import classes from './admin.module.css';
import { inTreeOrder } from './groups.ts';
import { Indented } from './parts.tsx';
import { received, t } from '../app/translate.ts';

const settings: [RuleSetting, string][] = [
  ['inherit', t('Inherit')],
  ['allow', t('Allow')],
  ['deny', t('Deny')],
];

/** Groups by actions. Each cell shows the effective result, and opens to its reason and its rule. */
export function PermissionMatrix({ asset, matrix: { groups, actions, cells } }: { asset: Asset; matrix: MatrixReply }) {
  const { mutate } = useMutation({
    mutationFn: (change: RuleChange) => setRule(asset, change),
    onError: (error) => notifyFailure(t('The rule was not changed'), error),
  });
  const cellsByPlace = new Map(cells.map((cell) => [`${cell.group} ${cell.action}`, cell]));
  return (
    <>
      <div className={classes.scroller}>
        <table className={classes.matrix} aria-label={t('Permissions')}>
          <thead>
            <tr>
              <th scope="col">{t('Group')}</th>
              {actions.map(({ name, title, description }) => (
                <th key={name} scope="col" title={received(description ?? name)}>
                  {received(title)}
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
        {t('A filled cell has a rule set here; the others inherit. Choose a cell to see why, or to change it at once.')}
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
  const origin = { inherit: t('inherited'), allow: t('set to allow'), deny: t('set to deny') }[setting];
  return (
    <Menu width={280}>
      <Menu.Target>
        <UnstyledButton
          className={classes.rule}
          data-setting={setting}
          data-allowed={allowed || undefined}
          aria-label={`${name}: ${allowed ? t('allowed') : t('not allowed')}, ${origin}`}
        >
          <Glyph size={15} aria-hidden />
          {setting !== 'inherit' && (setting === 'allow' ? t('Allow') : t('Deny'))}
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{received(reason)}</Menu.Label>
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
