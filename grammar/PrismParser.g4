// PRISM's language, and regions. Nearly every decision needs one token of lookahead, which keeps the parser fast.
parser grammar PrismParser;

options { tokenVocab = PrismLexer; }

import Models, Properties, Regions, Expressions;

singleExpression : value=expression EOF;
