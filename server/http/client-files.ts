import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import express, { Router, type RequestHandler } from 'express';
import helmet from 'helmet';
import { BackdeskError, NotFoundError } from '../common/errors.ts';
import { packageRoot } from '../common/version.ts';

const clientFolder = path.join(packageRoot, 'dist', 'client');

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** Nothing runs or loads but our own files. Styles need this response's nonce. */
export function securityHeaders(): RequestHandler[] {
  const nonces = new WeakMap<object, string>();
  const self = ["'self'"];
  const headers = helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: self,
        styleSrc: [...self, (_request, response) => `'nonce-${nonces.get(response)}'`],
        imgSrc: [...self, 'data:'],
        fontSrc: self,
        connectSrc: self,
        baseUri: self,
        formAction: self,
        frameAncestors: ["'none'"],
      },
    },
    xFrameOptions: { action: 'deny' },
    strictTransportSecurity: { includeSubDomains: false },
  });
  const makeNonce: RequestHandler = (_request, response, next) => {
    response.locals.nonce = randomBytes(16).toString('base64');
    nonces.set(response, String(response.locals.nonce));
    next();
  };
  return [makeNonce, headers];
}

/** The built client. Every path that is no file gets its page, with the address that the panel is mounted at. */
export function clientFiles(): Router {
  const router = Router();
  router.use('/assets', express.static(path.join(clientFolder, 'assets'), { immutable: true, maxAge: '1y' }), () => {
    throw new NotFoundError('There is no such file.');
  });
  router.use(express.static(clientFolder, { index: false, redirect: false }));
  router.get('/{*path}', async (request, response) => {
    const page = await readFile(path.join(clientFolder, 'index.html'), 'utf8').catch(() => {
      throw new BackdeskError(503, 'not_built', 'The client has not been built. Run npm run build.');
    });
    const head = `<base href="${escapeHtml(request.baseUrl)}/"><meta name="csp-nonce" content="${String(response.locals.nonce)}">`;
    response
      .set('Cache-Control', 'no-store')
      .type('html')
      .send(page.replace('<head>', () => `<head>${head}`));
  });
  return router;
}
