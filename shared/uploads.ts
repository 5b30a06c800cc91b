/** How the paths of uploads begin, in fields and under the route /media/. */
export const UPLOADS = 'uploads/';

/** The name that a stored path is shown by: without its folders, and without the random part of an upload's. */
export function fileNameOf(stored: string): string {
  return (stored.split('/').at(-1) ?? '').replace(/\.[\da-f]{16}(?=\.\w+$)/, '');
}

/** A picture that holds no script. */
export const isRasterImage = (name: string): boolean => /\.(png|jpe?g|gif|webp|avif|ico|bmp)$/i.test(name);
