grammar Sum;
sum : sum '+' sum # Add | NUMBER # Number ;
NUMBER : [0-9]+ ;
SPACE : ' ' -> skip ;
