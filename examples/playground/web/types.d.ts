/** What the link holds. */
interface State {
  notation: string;
  grammar: string;
  start: string;
  section: string;
  directives: string;
  /** As it is typed, and how that is read: `plain`, `crlf` or `escapes`. */
  input: string;
  reading: string;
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
  label?: string;
  start: number;
  end: number;
  text?: string;
  children?: TreeNode[];
}

interface Verdict {
  kind: "accepted" | "rejected" | "unknown";
  /** The number of derivations, or else the error. */
  text: string;
  mistakes?: Message[];
  /** How many mistakes are left out. */
  more?: number;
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
  verdict: {
    notation: string;
    /** After errors: a notation in which there are none. */
    better: string | null;
    messages: Message[];
    invocation: string | null;
    verdict: Verdict | null;
  };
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
