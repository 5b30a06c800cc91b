import type { Request, Response } from 'express';
import type { Area } from '../component/component.ts';
import type { Scope } from '../container/container.ts';
import type { Site } from '../site/site.ts';
import type { Controller } from '../controller/controller.ts';
import type { Input } from '../common/input.ts';
import type { Identity } from './identity.ts';

/**
 * Who may reach a route at all. There is no default: a route cannot be added without one.
 * - `public`: anybody.
 * - `user`: anybody who is signed in; in the front end, guests too.
 * - `account`: somebody who is signed in with a cookie, as themselves.
 * - `users`, `permissions`, `superUser`: those who hold that right, in the back end.
 * - `view`: as `user`, and then the controller checks the task's rule.
 */
export type RouteRule = 'public' | 'user' | 'account' | 'users' | 'permissions' | 'superUser' | 'view';

export interface Call {
  site: Site;
  area: Area;
  request: Request;
  response: Response;
  identity: Identity;
  scope: Scope;
  /** Where the whole site is mounted, with no final slash. */
  basePath: string;
  body: Input;
  /** Every route there is. */
  routes: readonly Route[];
  /** A part of the route's path. */
  part(name: string): string;
  /** A parameter of the query string. */
  parameter(name: string): Input;
  /** The same, where it holds JSON. */
  jsonParameter(name: string): Input;
}

export interface Route {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  path: string;
  rule: RouteRule;
  /** It is not a GET, but it changes nothing, so a read-only preview may use it. */
  changesNothing?: boolean;
  /** It changes only what users keep for themselves, such as saved views, so a read-only site allows it. */
  personal?: boolean;
  /** Its body is a file, which it reads itself. */
  takesFile?: boolean;
  /** Gives the JSON reply; or nothing, for 204 or where it has answered by itself. */
  handle(call: Call): unknown;
}

export type ViewRoute = Omit<Route, 'rule' | 'handle'> & {
  handle(controller: Controller, call: Call): Promise<unknown>;
};

const DEFAULT_PAGE = 50;
const LARGEST_PAGE = 500;

export function pageOf(call: Call): [start: number, limit: number] {
  const [start, limit] = [call.parameter('start'), call.parameter('limit')];
  return [
    start.blank ? 0 : start.wholeNumber(),
    Math.min(limit.blank ? DEFAULT_PAGE : limit.wholeNumber(), LARGEST_PAGE),
  ];
}
