// Flotilla's SQL. Its tokens come from ../tokens/, which knows them by the names and symbols here.
//
// Every decision must be settled by a few tokens of lookahead, since that is what keeps parsing
// linear and the prediction cache small: factor a common prefix out rather than repeat it. Where two
// alternatives match the same words, the first wins.
grammar Sql;

options { contextSuperClass = RuleNode; }

import Statements, Tables, Queries, Expressions, Words;

tokens {
  Identifier, QuotedIdentifier, StringLiteral, BitStringLiteral, IntegerLiteral, DecimalLiteral,
  Parameter,

  // A parenthesis that opens a query. Telling `((SELECT 1) + 1)` from `((SELECT 1) UNION ...)`
  // would otherwise take unbounded lookahead.
  QueryOpen,

  // A run of constants in a list, and a run of VALUES rows of constants, already parsed.
  Constants, ConstantRows
}

@parser::header {
import { RuleNode } from '../recognizer/rule-node.js';
}

wholeStatement: statement EOF;

wholeExpression: expression EOF;
