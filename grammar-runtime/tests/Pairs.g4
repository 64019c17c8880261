grammar Pairs;
file: statement* EOF;
statement: NAME {this.sameLine()}? NAME;
NAME: [a-z]+;
OPEN: '(' {this.open();} -> skip;
CLOSE: {this.isOpen()}? ')' {this.close();} -> skip;
NEWLINE: '\n' -> channel(HIDDEN);
SPACE: ' ' -> skip;
