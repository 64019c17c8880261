grammar Coded;
s: {this.isNext("a")}? A;
A: 'a' {this.note();} {depth > 0}?;
