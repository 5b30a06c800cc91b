import type { SlotName } from '../../shared/page.ts';
import { slots, type SlotProps } from '../registries/registries.ts';
import { Contained } from '../ui/Contained.tsx';

/** A place in a screen where a site may put things of its own. */
export function Slot({ name, ...props }: SlotProps & { name: SlotName }) {
  const { component, view } = props.view?.address ?? {};
  return slots.all().map(([key, { slot, Content, only = {} }]) => {
    const isElsewhere = props.view && ((only.component ?? component) !== component || (only.view ?? view) !== view);
    return (
      slot === name &&
      !isElsewhere && (
        <Contained key={key} part={Content}>
          <Content {...props} />
        </Contained>
      )
    );
  });
}
