// Arithmetic, with a label on each alternative and on its parts.
grammar Sums;

expr
    : left=expr op=(STAR | '/') right=expr  # Product
    | left=expr op=('+' | '-') right=expr   # Sum
    | '(' expr ')'                          # Group
    | NUMBER                                # Constant
    ;

STAR   : '*' ;
NUMBER : [0-9]+ ;
SPACE  : [ \t\r\n]+ -> skip ;
