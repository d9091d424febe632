// The syntax of .cairo templates. Line breaks are white space. docs/language.md gives the meaning.
grammar Cairo;

file : statement* EOF;
block : '{' statement* '}';

statement
  : 'import' (name | STRING)                                       # importStatement
  | 'module' name parameters? block                                # moduleStatement
  | 'plan' name parameters block                                   # planStatement
  | 'function' name parameters ('=' expression | block)            # functionStatement
  | 'style' name '{' (name arguments)* '}'                         # styleStatement
  | 'use' name                                                     # useStatement
  | keyword = ('let' | 'device') name '=' expression               # letStatement
  | 'alias' name '=' expression                                    # aliasStatement
  | conditional                                                    # ifStatement
  | 'for' name 'in' expression block                               # forStatement
  | 'assert' expression (',' expression)?                          # assertStatement
  | 'return' expression                                            # returnStatement
  | keyword = ('slice' | 'group') name? settings? block ','?       # containerStatement
  | keyword = 'guard_ring' arguments name? settings? block ','?    # containerStatement
  | 'rail' expression side = name settings?                        # railStatement
  | 'pin' expressions side = name ('at' at = expression)? through = 'through'? settings? # pinStatement
  | 'wire' origin = expression ('at' at = expression)? '{' leg+ '}' # wireStatement
  | keyword = ('symmetric' | 'twins' | 'keepout') expressions      # intentStatement
  | keyword = 'net' expressions settings                           # intentStatement
  | reference ('on' expression)? settings? ','?                    # placeStatement
  ;

conditional : 'if' expression block ('else' (conditional | block))?;
leg : direction = name layer = reference 'to' target = expression ('width' width = expression)?;

parameters : '(' (parameter (',' parameter)* ','?)? ')';
parameter : name ('=' expression)?;
arguments : '(' (argument (',' argument)* ','?)? ')';
argument : (name ':')? expression;
settings : 'with' setting (',' setting)*;
setting : name ':' expression;
expressions : expression (',' expression)*;

// From the tightest binding to the loosest.
expression
  : reference                                                                     # referenceExpression
  | NUMBER                                                                        # numberExpression
  | STRING                                                                        # textExpression
  | ('true' | 'false')                                                            # booleanExpression
  | '(' expression ')'                                                            # bracketExpression
  | '[' (expressions ','?)? ']'                                                   # listExpression
  | '[' expression 'for' name 'in' expression ('if' expression)? ']'              # comprehensionExpression
  | <assoc = right> expression op = '^' expression                                # binaryExpression
  | op = '-' expression                                                           # unaryExpression
  | expression op = ('*' | '/' | '%') expression                                  # binaryExpression
  | expression op = ('+' | '-') expression                                        # binaryExpression
  | expression op = 'on' expression                                               # binaryExpression
  | expression op = ('==' | '!=' | '<' | '<=' | '>' | '>=') expression            # binaryExpression
  | op = 'not' expression                                                         # unaryExpression
  | expression op = 'and' expression                                              # binaryExpression
  | expression op = 'or' expression                                               # binaryExpression
  | <assoc = right> expression '?' expression ':' expression                      # conditionalExpression
  ;

reference : name suffix*;
suffix : arguments | '.' name | '[' expression ']';

// These words are common as net and option names, so they are not reserved.
name : NAME | 'in' | 'at' | 'to' | 'width' | 'through' | 'plan';

NUMBER : [0-9]+ ('.' [0-9]+)? ([eE] [+-]? [0-9]+)? [a-zA-Z\u00B5\u03BC\u03A9]*;
STRING : '"' ('\\' ["\\] | ~["\\\n])* '"';
NAME : [a-zA-Z_] [a-zA-Z0-9_]*;
COMMENT : ('//' ~[\n]* | '/*' .*? '*/') -> skip;
SPACE : [ \t\r\n\f]+ -> skip;
