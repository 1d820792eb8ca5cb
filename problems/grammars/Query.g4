// A small query language whose lexer has two defects.
grammar Query;

query : SELECT NAME (',' NAME)* EOF ;

NAME    : [a-z]+ ;
SELECT  : 'select' ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE   : [ \t\n]* -> skip ;
