grammar Hooks;
tokens { OPEN, CLOSE }

file: item* EOF;
item: WORD | NUMBER | LONG | DOTS | MARK | OPEN CLOSE | 'throw' {this.sameLine()}? WORD | {self.next("get")}? WORD '=';
sum: sum '*' sum {this.sameLine()}? | sum '+' sum | NUMBER | {version > 7}? WORD | {!isOld()}? DOTS;

LONG: '[' {start();} ('=' {count('=', 2);} | '-')* '[' {this.rest();};
RANGE: [0-9]+ '..' {giveBack();};
NUMBER: [0-9]+;
DOTS: '..';
WORD: [a-z]+ {_input.LA(1) != '!'}?;
MARK: [!?<>#@$%^];
SPACE: [ \n] -> channel(HIDDEN);
