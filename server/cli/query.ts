import type { Command } from 'commander';
import { modelAt } from '../container/trusted.ts';
import { Input } from '../common/input.ts';
import { emptyQuery, readQuery } from '../orm/query.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

const DEFAULT_PAGE = 20;

export function queryCommand(program: Command): void {
  siteCommand(
    program,
    'query <view> [description]',
    'run an ORM description and print the list reply',
    `backdesk query com_db/Track '{"select": "Name, Album.Title"}' --db chinook.sqlite`,
  ).action((view: string, json: string | undefined, flags: SiteFlags) =>
    withSite(flags, async (site) => {
      const model = modelAt(site, view);
      const query = readQuery(Input.parse(json ?? '{}', 'description'), model.container.internals.reader.limits);
      const limit = model.$complete(query).pagination.limit ?? DEFAULT_PAGE;
      console.log(
        JSON.stringify(
          await model
            .$narrow(query)
            .$narrow(emptyQuery({ pagination: { limit } }))
            .getList(),
          undefined,
          2,
        ),
      );
    }),
  );
}
