/** What the link holds. */
interface State {
  notation: string;
  grammar: string;
  start: string;
  input: string;
  tab: string;
}

/** Offsets into a text, in UTF-16. */
type Span = [number, number];

interface Message {
  isError: boolean;
  text: string;
  span: Span | null;
}

interface TreeNode {
  rule?: string;
  alternative?: number;
  start: number;
  end: number;
  text?: string;
  children?: TreeNode[];
}

interface Verdict {
  kind: "accepted" | "rejected" | "unknown";
  /** The number of derivations, or else the error. */
  text: string;
  span?: Span;
  /** Each is a `TreeNode` as JSON. */
  trees: string[];
}

interface Cell {
  names: string[];
  origins: { rule: string; split: number }[];
}

interface Triangle {
  symbols: string[];
  /** By length, and then by start. */
  rows: Cell[][];
  isAccepted: boolean;
}

/** By topic. `src/answers.rs` writes them. */
interface Answers {
  verdict: { messages: Message[]; invocation: string | null; verdict: Verdict | null };
  ambiguity: { summary: string; sentence?: string | null; advice: string[]; trees: string[] };
  steps: { title: string; notes: string[]; lines: [string, string, string][]; more: number }[];
  triangle: Triangle | { excuse: string };
  sentences: { shortest: string[]; random: string[] };
}

/** What a panel can make the page do. */
interface Actions {
  tryInput(input: string): void;
  reroll(): void;
}
