import { ActionIcon, Button, Group, Text } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TreeNode } from './flattenTree.ts';
import type { Tree } from './useTree.ts';
import { t } from '../../app/translate.ts';

export const INDENT = 24;

interface NodeProps {
  tree: Tree;
  node: TreeNode;
  name: string;
}

/** Indents a node's name, behind the button that opens it. */
export function Branch({ tree, node, name, children }: NodeProps & { children: ReactNode }) {
  const { id, open, hasChildren, ancestors } = node;
  const Glyph = open ? IconChevronDown : IconChevronRight;
  const error = open && tree.errorOf(id);
  return (
    <Group gap={4} wrap="nowrap" ps={ancestors.length * INDENT + (hasChildren ? 0 : INDENT + 4)}>
      {hasChildren && (
        <ActionIcon
          variant="subtle"
          color="gray"
          size={INDENT}
          aria-label={open ? t('Collapse {name}', { name }) : t('Expand {name}', { name })}
          aria-expanded={open}
          aria-busy={tree.isLoading(id)}
          onClick={() => tree.setOpen(id, !open)}
        >
          <Glyph size={16} aria-hidden />
        </ActionIcon>
      )}
      {children}
      {error && (
        <Text span size="xs" c="var(--mantine-color-error)" role="alert">
          {error}
        </Text>
      )}
    </Group>
  );
}

export function MoreRows({ tree, after, span }: { tree: Tree; after: number; span: number }) {
  return tree.nodes[after]?.unfinished.map(({ id, ancestors }) => (
    <tr key={id}>
      <td colSpan={span}>
        <Button
          variant="subtle"
          size="compact-sm"
          ms={(ancestors.length + 3.5) * INDENT}
          onClick={() => tree.showMore(id)}
        >
          {t('Show more')}
        </Button>
      </td>
    </tr>
  ));
}
