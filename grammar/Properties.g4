parser grammar Properties;

// The reader has put in the semicolons that the file leaves out. A property is parsed only when it is asked, so one
// that is not supported does not stop the others.
propertiesFile : (definitions+=definition | properties+=listedProperty | ';')* EOF;

listedProperty : ~(';' | 'const' | OLD_DOUBLE | 'formula' | 'label')+ ';';

// The NAME is `min` or `max`, as in `P max=?`.
property
  : (QUOTED ':')? head=PROBABILITY extremum=NAME?
    ('=' '?' | relation=('<' | '<=' | '>' | '>=') threshold=expression)
    '[' (temporal=('F' | 'G') | stay=expression temporal='U') (within=('<' | '<=') limit=deadline)?
    goal=expression ']' ';'? EOF
  ;

deadline : operand (('+' | '-' | '*' | '/' | '^') operand)*;
