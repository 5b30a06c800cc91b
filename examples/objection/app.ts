import path from 'node:path';
import { createBackdesk } from 'backdesk';
import express from 'express';
import { openDatabase } from './database.ts';
import * as models from './models.ts';

const site = process.env.BACKDESK_SITE ?? import.meta.dirname;
const knex = await openDatabase(path.join(site, 'blog.sqlite'));
const backdesk = await createBackdesk({ site, knex, models });

const server = express()
  .use('/admin', backdesk.router)
  .get('/', async (_request, response) => {
    response.json(await models.Article.query(knex).modify('published').withGraphFetched('topics'));
  })
  .listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
    const address = server.address();
    if (typeof address === 'object') console.log(`The panel is at http://127.0.0.1:${address?.port}/admin/`);
  });
