grammar Lines;

file: (line | '..')* EOF;
line: NAME {this.sameLine()}? (NAME | NUMBER | TEXT);

TEXT: '<' '='* {this.readText();};
RANGE: [0-9]+ '..' {this.giveBackDots();};
NUMBER: [0-9]+;
NAME: [a-z]+;
SHEBANG: {_input.index() == 0}? '#!' ~'\n'* -> channel(HIDDEN);
SPACE: [ \n]+ -> channel(HIDDEN);
