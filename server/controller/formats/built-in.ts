import { View } from '../view.ts';
import { CsvView } from './csv.ts';

export const builtInFormats: Record<string, typeof View> = { json: View, csv: CsvView };
