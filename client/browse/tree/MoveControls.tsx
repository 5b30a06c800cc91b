import { Group, Menu } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import type { DragEvent } from 'react';
import { t } from '../../app/translate.ts';
import { DotsMenu } from '../../ui/DotsMenu.tsx';
import type { TreeNode } from './flattenTree.ts';
import { INDENT } from './TreeParts.tsx';
import type { Moves, Placement } from './useMoves.ts';

/** A handle to drag by, and a menu that does the same for the keyboard and for touch. */
export function MoveControls({ moves, node, name }: { moves: Moves; node: TreeNode; name: string }) {
  const { id, previous, next, ancestors } = node;
  const steps: [label: string, Placement['position'], target: string | undefined][] = [
    [t('Move up'), 'before', previous],
    [t('Move down'), 'after', next],
  ];
  if (moves.nests)
    steps.push(
      [t('Move into the one above'), 'lastChild', previous],
      [t('Move out one level'), 'after', ancestors.at(-1)],
    );

  function startDrag({ dataTransfer, currentTarget }: DragEvent) {
    dataTransfer.effectAllowed = 'move';
    dataTransfer.setData('text/plain', name);
    const row = currentTarget.closest('tr');
    if (row) dataTransfer.setDragImage(row, row.clientWidth - 2 * INDENT, row.clientHeight / 2);
    moves.setDragged(id);
  }

  return (
    <Group gap={2} wrap="nowrap" pe={8}>
      <Group
        draggable
        title={t('Drag {name}', { name })}
        c="dimmed"
        p={4}
        style={{ cursor: 'grab' }}
        onDragStart={startDrag}
        onDragEnd={() => moves.setDragged(undefined)}
      >
        <IconGripVertical size={16} aria-hidden />
      </Group>
      <DotsMenu label={t('Move {name}', { name })}>
        {steps.map(([label, position, target]) => (
          <Menu.Item key={label} disabled={target === undefined} onClick={() => moves.move(id, { position, target })}>
            {label}
          </Menu.Item>
        ))}
        {moves.nests && (
          <Menu.Item disabled={ancestors.length === 0} onClick={() => moves.move(id, { position: 'lastChild' })}>
            {t('Move to the top level')}
          </Menu.Item>
        )}
        <Menu.Item onClick={() => moves.askWhere(id, name)}>{t('Move elsewhere…')}</Menu.Item>
      </DotsMenu>
    </Group>
  );
}

/** A row's upper and lower edge take a node beside it, and its middle takes one inside. */
function placementAt({ currentTarget, clientY }: DragEvent, { id, open }: TreeNode, nests: boolean): Placement {
  const { top, height } = currentTarget.getBoundingClientRect();
  const depth = (clientY - top) / height;
  if (!nests) return { position: depth < 0.5 ? 'before' : 'after', target: id };
  if (depth < 0.25) return { position: 'before', target: id };
  // Under an open node, "after" would land far from the line that shows it.
  return { position: depth > 0.75 && !open ? 'after' : 'lastChild', target: id };
}

export function dropTargetProps(moves: Moves, node: TreeNode) {
  const { dragged, dropAt } = moves;
  // A node cannot go into its own submoves.
  if (dragged === undefined || dragged === node.id || node.ancestors.includes(dragged)) return {};
  const shown = dropAt?.target === node.id ? dropAt.position : undefined;
  return {
    'data-drop': shown,
    onDragOver: (event: DragEvent) => {
      event.preventDefault();
      const placement = placementAt(event, node, moves.nests);
      if (placement.position !== shown) moves.setDropAt(placement);
    },
    onDragLeave: () => moves.setDropAt(undefined),
    onDrop: (event: DragEvent) => {
      event.preventDefault();
      moves.move(dragged, placementAt(event, node, moves.nests));
      moves.setDragged(undefined);
    },
  };
}
