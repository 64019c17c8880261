import { BLANK } from "link";

const DETECTED = { ...BLANK, notation: "detect" };

/** By title. The page opens on the first. @type {Record<string, State>} */
export const EXAMPLES = {
  "An ambiguous sentence": {
    ...DETECTED,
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
    ...DETECTED,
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
    ...DETECTED,
    tab: "ambiguity",
    input: "if id then other else other",
    grammar: "S → if E then S\n  | if E then S else S\n  | other\nE → id\n",
  },
  "A CYK table": {
    ...DETECTED,
    tab: "triangle",
    input: "(()())",
    grammar: "S → SS | LR | LT\nT → SR\nL → (\nR → )\n",
  },
  "Chomsky Normal Form": {
    ...DETECTED,
    tab: "steps",
    input: "aabbc",
    grammar: "S → AC | D\nA → aAb | ε\nC → cC | ε\nD → dD\n",
  },
  "A version number in ABNF": {
    ...DETECTED,
    tab: "tree",
    input: "1.20.3-rc",
    grammar: `version = number 2("." number) ["-" label]
number  = "0" / %x31-39 *DIGIT
label   = 1*ALPHA
`,
  },
  "An HTTP request in ABNF": {
    ...DETECTED,
    reading: "crlf",
    input: "GET /\nHost: a\n\n",
    grammar: `request = method SP 1*VCHAR CRLF *field CRLF
method  = %s"GET" / %s"HEAD"
field   = 1*ALPHA ": " *VCHAR CRLF
`,
  },
  "Assignments in ANTLR": {
    ...DETECTED,
    input: "x = 1 + y * 2;",
    grammar: `grammar Assign;

program : (NAME '=' expr ';')+ EOF ;
expr    : expr '*' expr   # Product
        | expr '+' expr   # Sum
        | (NAME | NUMBER) # Atom
        ;

NAME   : [a-z]+ ;
NUMBER : [0-9]+ ;
SPACE  : [ \\t\\r\\n]+ -> skip ;
`,
  },
  "Nested tags in EBNF": {
    ...DETECTED,
    tab: "sentences",
    input: "<b>hi<i>x</i></b>",
    grammar: `element ::= '<' name '>' content '</' name '>'
content ::= text? (element text?)*
name    ::= [a-z]
text    ::= [^<>]+
`,
  },
};
