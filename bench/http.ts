// Node's plain client, since `fetch` would add a good part of a millisecond to every figure.
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';

export type Headers = Record<string, string>;

/** A GET, or with a body a POST. Anything but a success or a redirect is an error. */
export async function open(url: string, headers: Headers = {}, body?: string): Promise<IncomingMessage> {
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { method: body === undefined ? 'GET' : 'POST', headers }, resolve)
      .on('error', reject)
      .end(body),
  );
  if ((response.statusCode ?? 500) < 400) return response;
  throw new Error(`${url} answered ${response.statusCode}: ${await text(response)}`);
}

export async function send(url: string, headers?: Headers, body?: string): Promise<{ text: string; cookie: string }> {
  const response = await open(url, headers, body);
  return { text: await text(response), cookie: response.headers['set-cookie']?.[0]?.split(';')[0] ?? '' };
}

export async function getJson<Reply>(url: string, headers?: Headers): Promise<Reply> {
  return JSON.parse((await send(url, headers)).text);
}

const NEWLINE = 10;

export async function countLines(pieces: AsyncIterable<Buffer>): Promise<number> {
  let lines = 0;
  for await (const piece of pieces)
    for (let at = piece.indexOf(NEWLINE); at >= 0; at = piece.indexOf(NEWLINE, at + 1)) lines += 1;
  return lines;
}
