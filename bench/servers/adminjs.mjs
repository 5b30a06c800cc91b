// Copied into AdminJS's own install, and run there.
import AdminJSExpress from '@adminjs/express';
import { Adapter, Database, Resource } from '@adminjs/sql';
import AdminJS from 'adminjs';
import express from 'express';

const [connectionString, password] = process.argv.slice(2);
AdminJS.registerAdapter({ Database, Resource });
const database = new URL(connectionString).pathname.slice(1);
const schema = await new Adapter('postgresql', { connectionString, database }).init();
const admin = new AdminJS({
  resources: ['continents', 'countries', 'cities', 'travellers', 'visits'].map((name) => schema.table(name)),
  settings: { defaultPerPage: 25 },
});
const authenticate = (email, given) => (given === password ? { email } : null);
const router = AdminJSExpress.buildAuthenticatedRouter(admin, { authenticate, cookiePassword: password }, null, {
  secret: password,
  resave: false,
  saveUninitialized: false,
});
express().use(admin.options.rootPath, router).listen(Number(process.env.PORT), '127.0.0.1');
