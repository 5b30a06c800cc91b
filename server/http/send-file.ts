import type { Response } from 'express';

/** Sends a file that is none of our own build. Opened by itself it runs nothing, even if it is an SVG. */
export function sendInertFile(response: Response, file: string, caching: string): Promise<void> {
  response.set({
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    'Cache-Control': caching,
  });
  return new Promise((resolve, reject) =>
    response.sendFile(file, { dotfiles: 'allow' }, (error) =>
      error && !response.headersSent ? reject(error) : resolve(),
    ),
  );
}
