import {
  DndContext,
  DragOverlay,
  PointerSensor,
  pointerWithin,
  useDraggable,
  useDroppable,
  useSensor,
  useSensors,
  type CollisionDetection,
  type DragEndEvent,
} from '@dnd-kit/core';
import { Menu, Stack, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { t } from '../app/translate.ts';
import { DotsMenu } from '../ui/DotsMenu.tsx';
import { shelfOf, withItemAt, withItemStepped, withShelfAt, type Shelf } from './arranging.ts';
import classes from './design.module.css';

const [ITEM, SHELF] = ['item:', 'list:'];
const steps: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };
const silent = () => undefined;
const accessibility = {
  announcements: { onDragStart: silent, onDragOver: silent, onDragEnd: silent, onDragCancel: silent },
  restoreFocus: false,
};

export interface ArrangedShelf extends Shelf {
  title: string;
  /** In place of its title. */
  head?: ReactNode;
  /** It can change places with others that can. */
  isMovable?: boolean;
}

interface ArrangerProps {
  shelves: ArrangedShelf[];
  titleOf: (item: string) => string;
  /** At the end of an item's line. */
  controlsOf?: (item: string) => ReactNode;
  onChange: (shelves: Shelf[]) => void;
}

/** An item lands on an item before the list around it; a list lands only on a list. */
const collide: CollisionDetection = (state) => {
  const under = pointerWithin(state);
  const items = String(state.active.id).startsWith(ITEM) ? under.filter(({ id }) => String(id).startsWith(ITEM)) : [];
  return items.length > 0 ? items : under.filter(({ id }) => String(id).startsWith(SHELF));
};

interface HandleProps {
  id: string;
  title: string;
  hint: string;
  /** It was the last to be moved by a key. Moving draws it anew, which loses the focus. */
  keepsFocus: boolean;
  onStep: (by: number) => void;
}

function Handle({ id, title, hint, keepsFocus, onStep }: HandleProps) {
  const { setNodeRef, listeners } = useDraggable({ id });
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (keepsFocus && document.activeElement === document.body) button.current?.focus();
  });
  return (
    <span ref={setNodeRef}>
      <UnstyledButton
        ref={button}
        className={classes.handle}
        aria-label={t('Move {name}', { name: title })}
        aria-describedby={hint}
        {...listeners}
        onKeyDown={(event) => {
          const by = steps[event.key];
          if (by === undefined) return;
          event.preventDefault();
          onStep(by);
        }}
      >
        <IconGripVertical size={15} aria-hidden />
      </UnstyledButton>
    </span>
  );
}

function Target({
  id,
  className,
  label,
  children,
}: {
  id: string;
  className?: string;
  label?: string;
  children: ReactNode;
}) {
  const { setNodeRef, isOver, active } = useDroppable({ id });
  return (
    <div
      ref={setNodeRef}
      className={className}
      role={label && 'group'}
      aria-label={label}
      data-over={isOver || undefined}
      data-dragged={active?.id === id || undefined}
    >
      {children}
    </div>
  );
}

/** Lists whose items are put in order, and moved between them: by dragging, by the arrow keys, or from a menu. */
export function Arranger({ shelves, titleOf, controlsOf, onChange }: ArrangerProps) {
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 4 } }));
  const [dragged, setDragged] = useState<string>();
  const [stepped, setStepped] = useState<string>();
  const hint = useId();
  const find = (id: string | undefined) => shelves.find((shelf) => SHELF + shelf.id === id);
  const nameOf = (id: string) => find(id)?.title ?? titleOf(id.slice(ITEM.length));

  function moveShelf({ id }: Shelf, place: ArrangedShelf | undefined) {
    if (place?.isMovable) onChange(withShelfAt(shelves, id, place.id));
  }

  function drop({ active, over }: DragEndEvent) {
    setDragged(undefined);
    const [id, place] = [String(active.id), String(over?.id ?? '')];
    const [own, item, neighbour] = [find(id), id.slice(ITEM.length), place.slice(ITEM.length)];
    if (own) return moveShelf(own, find(place));
    const shelf = find(place) ?? (over && shelfOf(shelves, neighbour));
    if (shelf)
      onChange(withItemAt(shelves, item, shelf.id, find(place) ? shelf.items.length : shelf.items.indexOf(neighbour)));
  }

  function placeOf(id: string): string {
    const item = id.slice(ITEM.length);
    const [own, shelf] = [find(id), shelves.find(({ items }) => items.includes(item))];
    const number = (own ? shelves.indexOf(own) : (shelf?.items.indexOf(item) ?? 0)) + 1;
    return own || shelf
      ? `${own ? '' : `${shelf?.title}: `}${t('{name} is now number {number}.', { name: nameOf(id), number })}`
      : '';
  }

  const handle = (id: string, step: (by: number) => void) => (
    <Handle
      id={id}
      title={nameOf(id)}
      hint={hint}
      keepsFocus={stepped === id}
      onStep={(by) => {
        setStepped(id);
        step(by);
      }}
    />
  );

  return (
    <DndContext
      sensors={sensors}
      collisionDetection={collide}
      accessibility={accessibility}
      onDragStart={({ active }) => setDragged(String(active.id))}
      onDragCancel={() => setDragged(undefined)}
      onDragEnd={drop}
    >
      <Stack gap="xs" onPointerDownCapture={() => setStepped(undefined)}>
        {shelves.map((shelf, index) => (
          <Target key={shelf.id} id={SHELF + shelf.id} className={classes.shelf} label={shelf.title}>
            <div className={classes.shelfHead}>
              {shelf.isMovable && handle(SHELF + shelf.id, (by) => moveShelf(shelf, shelves[index + by]))}
              {shelf.head ?? <span className={classes.shelfTitle}>{shelf.title}</span>}
            </div>
            {shelf.items.map((item) => (
              <Target key={item} id={ITEM + item} className={classes.item}>
                {handle(ITEM + item, (by) => onChange(withItemStepped(shelves, item, by)))}
                <span className={classes.title}>{titleOf(item)}</span>
                {controlsOf?.(item)}
                {shelves.length > 1 && (
                  <DotsMenu label={t('Send {name} to…', { name: titleOf(item) })}>
                    {shelves
                      .filter((other) => other !== shelf)
                      .map((other) => (
                        <Menu.Item
                          key={other.id}
                          onClick={() => onChange(withItemAt(shelves, item, other.id, other.items.length))}
                        >
                          {other.title}
                        </Menu.Item>
                      ))}
                  </DotsMenu>
                )}
              </Target>
            ))}
            {shelf.items.length === 0 && <div className={classes.vacant}>{t('Drag here')}</div>}
          </Target>
        ))}
      </Stack>
      <DragOverlay dropAnimation={null}>
        {dragged && <div className={classes.dragged}>{nameOf(dragged)}</div>}
      </DragOverlay>
      <VisuallyHidden id={hint}>{t('Drag it, or press the up and down arrows.')}</VisuallyHidden>
      <VisuallyHidden aria-live="polite">{stepped && placeOf(stepped)}</VisuallyHidden>
    </DndContext>
  );
}
