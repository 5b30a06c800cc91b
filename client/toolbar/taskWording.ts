import type { ToolbarButton, ViewMeta } from '../../shared/metadata.ts';
import type { ImpactReply, TaskReply } from '../../shared/replies.ts';
import { formatCount } from '../format/numbers.ts';
import { received, t } from '../app/translate.ts';
import { kindOf } from './buttons.tsx';

export function describeOutcome(button: ToolbarButton, reply: TaskReply, nouns: ViewMeta['nouns']): string {
  if (reply.message) return received(reply.message);
  const values = { records: formatCount(reply.affected, nouns), task: button.label };
  const outcome = new Map([
    ['copy', t('{records} copied.', values)],
    ['publish', t('{records} published.', values)],
    ['unpublish', t('{records} unpublished.', values)],
    ['archive', t('{records} archived.', values)],
    ['trash', t('{records} moved to the trash.', values)],
    ['restore', t('{records} restored.', values)],
    ['delete', t('{records} deleted.', values)],
    ['checkin', t('{records} checked in.', values)],
  ]).get(kindOf(button));
  if (outcome) return reply.affected === 0 ? t('Nothing had to change.') : outcome;
  return reply.affected === 0 ? t('{task}: done.', values) : t('{task}: done for {records}.', values);
}

function describeDependants({ title, count, effect }: ImpactReply['dependants'][number]): string {
  const values = { title: received(title), count };
  return {
    deleted: t('{title}: {count} will be deleted too.', values),
    unlinked: t('{title}: {count} will lose the link.', values),
    orphaned: t('{title}: {count} will be left pointing at nothing.', values),
    blocks: t('{title}: {count} still in use, which prevents this.', values),
  }[effect];
}

/** What the user should know before a task runs, a paragraph each. */
export function describeImpact(button: ToolbarButton, allMatches: boolean, impact: ImpactReply | undefined): string[] {
  return [
    button.confirm,
    allMatches && t('This applies to every match, on all pages.'),
    ...(impact?.dependants ?? []).map(describeDependants),
    impact?.undoCaveat ? received(impact.undoCaveat) : impact && button.danger && t('You can undo this afterwards.'),
  ].flatMap((text) => text || []);
}
