import type { FavouritesReply } from '../../shared/replies.ts';
import { UnauthorizedError } from '../access/sign-in.ts';
import type { Controller, ViewDefinition } from '../controller/controller.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';

const idOfView = ({ component, name }: ViewDefinition) => digestOf(component, name);

/** Those of these views that the user has starred. */
export async function favouritesAmong(
  system: SystemDatabase,
  userId: number | undefined,
  views: ViewDefinition[],
): Promise<FavouritesReply> {
  const starred = new Set(
    userId === undefined ? [] : await system.table('favourites').where({ user_id: userId }).pluck('view'),
  );
  const found = starred.size > 0 ? views.filter((view) => starred.has(idOfView(view))) : [];
  return { views: found.map(({ component, name }) => ({ component, view: name })) };
}

export async function setFavourite({ container, view }: Controller, isFavourite: boolean): Promise<void> {
  container.guard.assert(view, 'browse');
  if (!container.user) throw new UnauthorizedError();
  const [rows, row] = [
    container.internals.directory.system.table('favourites'),
    { user_id: container.user.id, view: idOfView(view) },
  ];
  await (isFavourite ? rows.insert(row).onConflict(['user_id', 'view']).ignore() : rows.where(row).delete());
}
