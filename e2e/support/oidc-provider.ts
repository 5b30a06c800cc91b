import { createHash, generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';

export const newKeys = () => generateKeyPairSync('rsa', { modulusLength: 2048 });
const keys = newKeys();
const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** An OpenID Connect provider on loopback that signs in whoever `person` is, and checks PKCE and the client's secret. */
export async function startProvider() {
  const provider = { person: {}, key: keys.privateKey, issuer: '' };
  const grants = new Map();
  const app = express().use(express.urlencoded());
  app.get('/.well-known/openid-configuration', (_, response) => {
    const { issuer } = provider;
    response.json({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      jwks_uri: `${issuer}/keys`,
    });
  });
  app.get('/keys', (_, response) => response.json({ keys: [keys.publicKey.export({ format: 'jwk' })] }));
  app.get('/authorize', ({ query, url }, response) => {
    const [code, parameters] = [randomUUID(), new URL(url, provider.issuer).searchParams];
    grants.set(code, query);
    response.redirect(`${parameters.get('redirect_uri')}?code=${code}&state=${parameters.get('state')}`);
  });
  app.post('/token', ({ body }, response) => {
    const grant = grants.get(body.code);
    const isProven = grant?.code_challenge === createHash('sha256').update(body.code_verifier).digest('base64url');
    if (!isProven || body.client_secret !== 'shh' || body.redirect_uri !== grant.redirect_uri)
      return response.status(400).json({ error: 'invalid_grant' });
    const iat = Math.floor(Date.now() / 1000);
    const unsigned = `${encode({ alg: 'RS256' })}.${encode({ iss: provider.issuer, aud: 'panel', iat, exp: iat + 60, nonce: grant.nonce, ...provider.person })}`;
    return response.json({
      access_token: 'a',
      token_type: 'Bearer',
      id_token: `${unsigned}.${sign('sha256', Buffer.from(unsigned), provider.key).toString('base64url')}`,
    });
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  return Object.assign(provider, {
    issuer: `http://127.0.0.1:${port}`,
    stop: () => server.close().closeAllConnections(),
  });
}
