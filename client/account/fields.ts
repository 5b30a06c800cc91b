import type { UserAccount } from '../../shared/accounts.ts';
import type { FieldDefinition } from '../edit/defineForm.ts';

export function localeFields({ timezone }: UserAccount): Record<string, FieldDefinition> {
  // Browsers list one name for each zone, and the account may use another.
  const zones = new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), ...(timezone ? [timezone] : [])]);
  return {
    timezone: {
      title: 'Time zone',
      oneOf: [{ const: null, title: '' }, ...[...zones].map((zone) => ({ const: zone, title: zone }))],
      ui: { placeholder: "The browser's" },
    },
    language: {
      title: 'Language',
      description: 'A tag such as de-DE. Components that have this language use it for their labels.',
      type: ['string', 'null'],
    },
  };
}

/** An open browser is not proof enough to change how an account is protected. */
export function proofField({ hasPassword }: UserAccount, name: string): Record<string, FieldDefinition> {
  if (!hasPassword) return {};
  return { [name]: { title: 'Current password', type: 'string', required: true, ui: { widget: 'currentPassword' } } };
}
