export interface SourcePosition {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic extends Partial<SourcePosition> {
  severity: 'error' | 'warning';
  message: string;
}
