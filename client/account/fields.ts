import type { UserAccount } from '../../shared/accounts.ts';
import type { FieldDefinition } from '../edit/defineForm.ts';
import { page } from '../app/page.ts';
import { t } from '../app/translate.ts';

/** In its own words, for whoever cannot read the present one. */
function nameOfLanguage(tag: string): string {
  try {
    return new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

export function localeFields({ timezone, language }: UserAccount): Record<string, FieldDefinition> {
  // Browsers list one name for each zone, and the account may use another.
  const zones = new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), ...(timezone ? [timezone] : [])]);
  const tags = new Set([...page.languages, ...navigator.languages, ...(language ? [language] : [])].toSorted());
  return {
    timezone: {
      title: t('Time zone'),
      oneOf: [{ const: null, title: '' }, ...[...zones].map((zone) => ({ const: zone, title: zone }))],
      ui: { placeholder: t("The browser's") },
    },
    language: {
      title: t('Language'),
      description: t('Dates and numbers are written as this language has them.'),
      oneOf: [{ const: null, title: '' }, ...[...tags].map((tag) => ({ const: tag, title: nameOfLanguage(tag) }))],
      ui: { placeholder: t("The site's") },
    },
  };
}

/** An open browser is not proof enough to change how an account is protected. */
export function proofField({ hasPassword }: UserAccount, name: string): Record<string, FieldDefinition> {
  if (!hasPassword) return {};
  return {
    [name]: { title: t('Current password'), type: 'string', required: true, ui: { widget: 'currentPassword' } },
  };
}
