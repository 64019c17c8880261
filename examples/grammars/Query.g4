// A little of SQL, in ANTLR 4's notation.
grammar Query;

options { caseInsensitive = true; }

script : query (';' query)* ';'? EOF ;

query : SELECT (STAR | expr (',' expr)*) FROM source (',' source)* (WHERE expr)? ;

source
    : table (AS? NAME)?            # Named
    | '(' query ')' AS? NAME       # Nested
    | source JOIN source ON expr   # Joined
    ;

table : NAME ('.' NAME)? ;

expr
    : expr (STAR | '/') expr       # Product
    | expr ('+' | '-') expr        # Sum
    | expr ('=' | '<' | '>') expr  # Comparison
    | expr IN '(' query ')'        # Membership
    | expr AND expr                # Conjunction
    | '(' expr ')'                 # Group
    | NAME ('.' NAME)?             # Column
    | (NUMBER | STRING)            # Constant
    ;

SELECT : 'select' ;
FROM   : 'from' ;
WHERE  : 'where' ;
JOIN   : 'join' ;
ON     : 'on' ;
AS     : 'as' ;
IN     : 'in' ;
AND    : 'and' ;
STAR   : '*' ;
NAME   : [a-z_] [a-z_0-9]* ;
NUMBER : [0-9]+ ;
STRING : '\'' (~'\'' | '\'\'')* '\'' ;

COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;
