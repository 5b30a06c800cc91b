import { ActionIcon, Button, Group, Menu, Text } from '@mantine/core';
import { IconChevronDown, IconChevronRight, IconDots, IconGripVertical } from '@tabler/icons-react';
import type { DragEvent, ReactNode } from 'react';
import type { TreeNode } from './flattenTree.ts';
import type { Tree } from './useTree.ts';
import type { Placement } from './useTreeMoves.ts';

const INDENT = 24;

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
          aria-label={`${open ? 'Collapse' : 'Expand'} ${name}`}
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
          Show more
        </Button>
      </td>
    </tr>
  ));
}

/** A handle to drag by, and a menu that does the same for the keyboard and for touch. */
export function MoveControls({ tree, node, name }: NodeProps) {
  const { id, previous, next, ancestors } = node;
  const steps: [label: string, Placement['position'], target: string | undefined][] = [
    ['Move up', 'before', previous],
    ['Move down', 'after', next],
    ['Move into the one above', 'lastChild', previous],
    ['Move out one level', 'after', ancestors.at(-1)],
  ];

  function startDrag({ dataTransfer, currentTarget }: DragEvent) {
    dataTransfer.effectAllowed = 'move';
    dataTransfer.setData('text/plain', name);
    const row = currentTarget.closest('tr');
    if (row) dataTransfer.setDragImage(row, row.clientWidth - 2 * INDENT, row.clientHeight / 2);
    tree.setDragged(id);
  }

  return (
    <Group gap={2} wrap="nowrap" pe={8}>
      <Group
        draggable
        title={`Drag ${name}`}
        c="dimmed"
        p={4}
        style={{ cursor: 'grab' }}
        onDragStart={startDrag}
        onDragEnd={() => tree.setDragged(undefined)}
      >
        <IconGripVertical size={16} aria-hidden />
      </Group>
      <Menu position="bottom-end">
        <Menu.Target>
          <ActionIcon variant="subtle" color="gray" aria-label={`Move ${name}`}>
            <IconDots size={16} aria-hidden />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          {steps.map(([label, position, target]) => (
            <Menu.Item key={label} disabled={target === undefined} onClick={() => tree.move(id, { position, target })}>
              {label}
            </Menu.Item>
          ))}
          <Menu.Item disabled={ancestors.length === 0} onClick={() => tree.move(id, { position: 'lastChild' })}>
            Move to the top level
          </Menu.Item>
          <Menu.Item onClick={() => tree.askWhere(id, name)}>Move elsewhere…</Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}

/** A row's upper and lower edge take a node beside it, and its middle takes one inside. */
function placementAt({ currentTarget, clientY }: DragEvent, { id, open }: TreeNode): Placement {
  const { top, height } = currentTarget.getBoundingClientRect();
  const depth = (clientY - top) / height;
  if (depth < 0.25) return { position: 'before', target: id };
  // Under an open node, "after" would land far from the line that shows it.
  return { position: depth > 0.75 && !open ? 'after' : 'lastChild', target: id };
}

export function dropTargetProps(tree: Tree, node: TreeNode) {
  const { dragged, dropAt } = tree;
  // A node cannot go into its own subtree.
  if (dragged === undefined || dragged === node.id || node.ancestors.includes(dragged)) return {};
  const shown = dropAt?.target === node.id ? dropAt.position : undefined;
  return {
    'data-drop': shown,
    onDragOver: (event: DragEvent) => {
      event.preventDefault();
      const placement = placementAt(event, node);
      if (placement.position !== shown) tree.setDropAt(placement);
    },
    onDragLeave: () => tree.setDropAt(undefined),
    onDrop: (event: DragEvent) => {
      event.preventDefault();
      tree.move(dragged, placementAt(event, node));
      tree.setDragged(undefined);
    },
  };
}
