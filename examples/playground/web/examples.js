/** By title. The page opens on the first. @type {Record<string, State>} */
export const EXAMPLES = {
  "An ambiguous sentence": {
    notation: "inline",
    start: "",
    tab: "tree",
    input: "she eats a fish with a fork",
    grammar: `// Who has the fork: she, or the fish?
S  -> NP VP;
VP -> "eats" NP? | VP PP;
PP -> "with" NP;
NP -> "she" | "a" N | NP PP;
N  -> "fish" | "fork";
`,
  },
  "Arithmetic with precedence": {
    notation: "inline",
    start: "",
    tab: "tree",
    input: "1 - 2 * -(3 + 4) ^ 2",
    grammar: `precedence E {
    left "+" "-";
    left "*" "/";
    prefix "-";
    right "^";
}

#[expected = "a number or a bracket"]
E -> E ("+" | "-") E | E ("*" | "/") E
   | "-" E | E "^" E
   | "(" E ")" | regex("[0-9]+");
`,
  },
  "The dangling else": {
    notation: "textbook",
    start: "",
    tab: "ambiguity",
    input: "if id then other else other",
    grammar: "S → if E then S\n  | if E then S else S\n  | other\nE → id\n",
  },
  "A CYK table": {
    notation: "textbook",
    start: "",
    tab: "triangle",
    input: "(()())",
    grammar: "S → SS | LR | LT\nT → SR\nL → (\nR → )\n",
  },
  "Chomsky Normal Form": {
    notation: "textbook",
    start: "",
    tab: "steps",
    input: "aabbc",
    grammar: "S → AC | D\nA → aAb | ε\nC → cC | ε\nD → dD\n",
  },
  "A version number in ABNF": {
    notation: "abnf",
    start: "",
    tab: "tree",
    input: "1.20.3-rc",
    grammar: `version = number 2("." number) ["-" label]
number  = "0" / %x31-39 *DIGIT
label   = 1*ALPHA
`,
  },
  "Nested tags in EBNF": {
    notation: "ebnf",
    start: "",
    tab: "sentences",
    input: "<b>hi<i>x</i></b>",
    grammar: `element ::= '<' name '>' content '</' name '>'
content ::= text? (element text?)*
name    ::= [a-z]
text    ::= [^<>]+
`,
  },
};
