import type { Asset, MatrixReply, RuleChange } from '../../../shared/accounts.ts';
import { readLog } from '../../access/access-log.ts';
import { assertMaySetRules, matrixOf, setRules } from '../../access/rules.ts';
import { Scope } from '../../container/container.ts';
import { actionsAt, assetsOf } from '../../container/permission-assets.ts';
import { explainTask } from '../../controller/explain-permission.ts';
import { assetOf } from '../../controller/guard.ts';
import { visibleRows } from '../../controller/reading.ts';
import { byId } from '../../model/query-model.ts';
import { pageOf, type Call, type Route } from '../route.ts';

/** The asset that the query string names, in the spelling that rules are kept under. */
async function assetIn(call: Call): Promise<Asset> {
  const [component, view] = ['component', 'view'].map((name) => call.parameter(name).optionalText());
  const record = call.parameter('record').optionalText();
  assertMaySetRules(call.identity.actor, { component });
  if (component === undefined) return {};
  const container = call.scope.container(component);
  if (view === undefined) return { component };
  const controller = container.unrestricted().controller(view);
  if (record === undefined) return assetOf(controller.view);
  const [found] = await visibleRows(controller, byId(record));
  return { ...assetOf(controller.view), record: found?.item.$id ?? record };
}

async function matrixAt({ site, scope, identity }: Call, asset: Asset): Promise<MatrixReply> {
  return matrixOf(await site.directory.rulebook(), identity.actor, asset, actionsAt(scope, asset));
}

export const permissionRoutes: Route[] = [
  {
    method: 'get',
    path: '/api/admin/assets',
    rule: 'permissions',
    handle: async ({ site, scope }) => assetsOf(scope, await site.directory.rulebook()),
  },
  {
    method: 'get',
    path: '/api/admin/rules',
    rule: 'permissions',
    handle: async (call) => matrixAt(call, await assetIn(call)),
  },
  {
    method: 'patch',
    path: '/api/admin/rules',
    rule: 'permissions',
    async handle(call) {
      const asset = await assetIn(call);
      const changes = call.body
        .allowing(['changes'])
        .at('changes')
        .list()
        .map((change): RuleChange => ({
          group: change.at('group').wholeNumber(),
          action: change.at('action').text(),
          setting: change.at('setting').oneOf(['allow', 'deny', 'inherit']),
        }));
      await setRules(call.site.system, call.identity.actor, asset, changes);
      return matrixAt(call, asset);
    },
  },
  {
    method: 'get',
    path: '/api/admin/why',
    rule: 'superUser',
    async handle(call) {
      const { site, area, scope } = call;
      const user = await site.directory.get(call.parameter('user').wholeNumber());
      const { view } = scope.container(call.parameter('component').text()).controller(call.parameter('view').text());
      const theirs = new Scope(site, area, { actor: await site.directory.actorFor(user), view }).container(
        view.component,
      );
      return explainTask(
        theirs.controller(view),
        theirs.unrestricted().controller(view),
        call.parameter('task').text(),
        call.parameter('record').optionalText(),
      );
    },
  },
  {
    method: 'get',
    path: '/api/admin/log',
    rule: 'superUser',
    handle: (call) => readLog(call.site.system, ...pageOf(call), call.parameter('event').optionalText()),
  },
];
