import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ViewAddress } from '../../../shared/metadata.ts';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { runTask } from '../../api/calls.ts';
import { refreshData } from '../../api/queries.ts';
import { defineForm } from '../../edit/defineForm.ts';
import type { FormDialogProps } from '../../edit/SchemaForm.tsx';
import { notifyChange } from '../../history/undo.tsx';
import type { View } from '../../app/view.ts';
import { notifyFailure } from '../../ui/notify.ts';
import { t } from '../../app/translate.ts';

/** Without a target, the node becomes a root. */
export type Placement = { position: 'lastChild' | 'before' | 'after'; target?: string };

export type Moves = ReturnType<typeof useMoves>;

function placementForm(address: ViewAddress, nests: boolean) {
  const positions = Object.entries({
    ...(nests && { lastChild: t('Inside') }),
    before: t('Before'),
    after: t('After'),
  });
  return defineForm({
    position: {
      title: t('Place it'),
      default: nests ? 'lastChild' : 'before',
      oneOf: positions.map(([value, title]) => ({ const: value, title })),
    },
    target: {
      title: t('This record'),
      type: 'string',
      required: true,
      ui: { source: { ...address, value: '$id', label: '$label' } },
    },
  });
}

/** Moving a row: by dragging, by a step from its menu, or to a place named in a dialog. Only a tree has `reveal`. */
export function useMoves({ address, meta }: View, reveal?: (parentId: string) => void) {
  const nests = reveal !== undefined;
  const [dragged, setDragged] = useState<string>();
  const [dropAt, setDropAt] = useState<Placement>();
  const [asked, setAsked] = useState<{ id: string; name: string }>();

  async function send(id: string, params: JsonObject) {
    const { changeId } = await runTask(address, 'move', { ids: [id], params });
    await refreshData();
    if (params.position === 'lastChild' && params.target !== undefined) reveal?.(textOf(params.target));
    notifyChange(
      changeId === null ? t('Nothing had to change.') : t('{record} moved.', { record: meta.nouns.one }),
      changeId,
    );
  }

  const { mutate } = useMutation({
    mutationFn: ({ id, ...placement }: Placement & { id: string }) => send(id, placement),
    onError: (error) => notifyFailure(t('Not moved'), error),
  });

  const prompt: FormDialogProps | undefined = asked && {
    title: t('Move {name}', { name: asked.name }),
    schemas: placementForm(address, nests),
    submitLabel: t('Move'),
    onSubmit: (params) => send(asked.id, params),
    onClose: () => setAsked(undefined),
  };

  return {
    nests,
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
