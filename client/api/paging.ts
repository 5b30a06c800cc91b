/** Of users, log entries and changes. */
export const LIST_PAGE_SIZE = 25;

export function pageParams(page: number): Record<string, string> {
  return { start: String((page - 1) * LIST_PAGE_SIZE), limit: String(LIST_PAGE_SIZE) };
}
