/* No single rule hides the last one, but two together do. */
DIGIT  [0-9]
%%
0{DIGIT}*       return OCTAL;
[1-9]{DIGIT}*   return DECIMAL;
{DIGIT}{4}      return YEAR;
