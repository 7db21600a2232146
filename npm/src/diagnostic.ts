/** Errors and warnings, in the form that `gic --message-format json` prints. */

/** Lines and columns count from 1, and columns count Unicode code points. */
export interface Position {
  line: number;
  column: number;
}

export interface Label {
  start: Position;
  /** Just after the last character. */
  end: Position;
  message: string;
}

export interface Diagnostic {
  severity: "error" | "warning";
  /** The kind of fault, such as `"type-mismatch"`. */
  code: string;
  /** One line that states it. */
  message: string;
  /** Null for a fault that has no place in a source. */
  file: string | null;
  primary: Label | null;
  /** Related places in the same file. */
  secondary: Label[];
  notes: string[];
  hints: string[];
  /** The whole message as text, with its lines of source. */
  rendered: string;
}

/** Ends a build with an error that has no place in a source. */
export class Fault extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: string, message: string, advice: { notes?: string[]; hints?: string[] } = {}) {
    super(message);
    const { notes = [], hints = [] } = advice;
    const rendered = [
      `error[${code}]: ${message}`,
      ...notes.map((note) => `  = note: ${note}`),
      ...hints.map((hint) => `  = help: ${hint}`),
    ].join("\n");
    const nowhere = { file: null, primary: null, secondary: [] };
    this.diagnostic = { severity: "error", code, message, ...nowhere, notes, hints, rendered };
  }
}
