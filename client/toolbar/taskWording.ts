import type { ToolbarButton, ViewMeta } from '../../shared/metadata.ts';
import type { ImpactReply, TaskReply } from '../../shared/replies.ts';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { kindOf } from './buttons.tsx';

const outcomes = new Map([
  ['copy', 'copied'],
  ['publish', 'published'],
  ['unpublish', 'unpublished'],
  ['archive', 'archived'],
  ['trash', 'moved to the trash'],
  ['delete', 'deleted'],
  ['checkin', 'checked in'],
]);

const effects = {
  deleted: 'will be deleted too',
  unlinked: 'will lose the link',
  blocks: 'still in use, which prevents this',
};

export function describeOutcome(button: ToolbarButton, reply: TaskReply, nouns: ViewMeta['nouns']): string {
  if (reply.message) return reply.message;
  const records = formatCount(reply.affected, nouns);
  const outcome = outcomes.get(kindOf(button));
  if (outcome) return reply.affected === 0 ? 'Nothing had to change.' : `${records} ${outcome}.`;
  return reply.affected === 0 ? `${button.label}: done.` : `${button.label}: done for ${records}.`;
}

/** What the user should know before a task runs, a paragraph each. */
export function describeImpact(button: ToolbarButton, allMatches: boolean, impact: ImpactReply | undefined): string[] {
  return [
    button.confirm,
    allMatches && 'This applies to every match, on all pages.',
    ...(impact?.dependants ?? []).map(
      ({ title, count, effect }) => `${title}: ${formatNumber(count)} ${effects[effect]}.`,
    ),
    impact?.undoCaveat ?? (impact && button.danger && 'You can undo this afterwards.'),
  ].flatMap((text) => text || []);
}
