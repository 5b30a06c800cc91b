// The least that can serve scenario h: no sign-in, no rules, and two fixed statements.
import express from 'express';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.argv[2] });
const page = `select c.id, c.name, t.name as continent from countries c join continents t on t.id = c.continent_id
  order by c.name, c.id limit 25`;

express()
  .get('/', async (_request, response) => {
    const { rows } = await pool.query(page);
    const counted = await pool.query('select count(*) from countries');
    response.json({ items: rows, total: Number(counted.rows[0].count) });
  })
  .listen(Number(process.env.PORT), '127.0.0.1');
