import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ViewAddress } from '../../../shared/metadata.ts';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { runTask } from '../../api/calls.ts';
import { refreshData } from '../../api/queries.ts';
import { defineForm } from '../../edit/defineForm.ts';
import type { FormDialogProps } from '../../edit/SchemaForm.tsx';
import { notifyChange } from '../../history/undo.tsx';
import type { View } from '../../shell/ViewRoute.tsx';
import { notifyFailure } from '../../ui/notify.ts';

/** Without a target, the node becomes a root. */
export type Placement = { position: 'lastChild' | 'before' | 'after'; target?: string };

function placementForm(address: ViewAddress) {
  const positions = Object.entries({ lastChild: 'Inside', before: 'Before', after: 'After' });
  return defineForm({
    position: {
      title: 'Place it',
      default: 'lastChild',
      oneOf: positions.map(([value, title]) => ({ const: value, title })),
    },
    target: {
      title: 'This record',
      type: 'string',
      required: true,
      ui: { source: { ...address, value: '$id', label: '$label' } },
    },
  });
}

/** Moving a node: by dragging, by a step from its menu, or to a place named in a dialog. */
export function useTreeMoves({ address, meta }: View, reveal: (parentId: string) => void) {
  const [dragged, setDragged] = useState<string>();
  const [dropAt, setDropAt] = useState<Placement>();
  const [asked, setAsked] = useState<{ id: string; name: string }>();

  async function send(id: string, params: JsonObject) {
    const { changeId } = await runTask(address, 'move', { ids: [id], params });
    await refreshData();
    if (params.position === 'lastChild' && params.target !== undefined) reveal(textOf(params.target));
    notifyChange(changeId === null ? 'Nothing had to change.' : `${meta.nouns.one} moved.`, changeId);
  }

  const { mutate } = useMutation({
    mutationFn: ({ id, ...placement }: Placement & { id: string }) => send(id, placement),
    onError: (error) => notifyFailure('Not moved', error),
  });

  const prompt: FormDialogProps | undefined = asked && {
    title: `Move ${asked.name}`,
    schemas: placementForm(address),
    submitLabel: 'Move',
    onSubmit: (params) => send(asked.id, params),
    onClose: () => setAsked(undefined),
  };

  return {
    canMove: meta.acl.move === true,
    move: (id: string, placement: Placement) => mutate({ id, ...placement }),
    askWhere: (id: string, name: string) => setAsked({ id, name }),
    prompt,
    dragged,
    dropAt,
    setDropAt,
    setDragged: (id: string | undefined) => {
      setDragged(id);
      setDropAt(undefined);
    },
  };
}
