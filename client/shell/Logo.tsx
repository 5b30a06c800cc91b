import { page } from '../app/page.ts';
import { basePath } from '../app/paths.ts';
import ours from './logo.svg';

export const logoUrl = page.hasLogo ? `${basePath}/logo` : ours;

export function Logo({ height }: { height: number }) {
  return <img src={logoUrl} alt="" height={height} style={{ maxWidth: height * 4, objectFit: 'contain' }} />;
}
