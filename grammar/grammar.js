// Soufflé's Datalog, relaxed so that a query can be typed as papers print it.
// After a change, run `tree-sitter generate --abi 14` here. analysis/datalog/syntax/token.cc reads the same
// words and signs, so the two change together.

/* global alias, choice, field, grammar, optional, prec, repeat, repeat1, RustRegex, seq, token */

const LETTER =
  "A-Za-z_?\\u00AA\\u00B5\\u00BA\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u1FFF\\u2070-\\u209F" +
  "\\u2100-\\u214F\\u2C00-\\u2DFF\\u3005-\\u3007\\u3040-\\uD7FF\\uF900-\\uFDFF\\uFE70-\\uFEFC" +
  "\\uFF21-\\uFF3A\\uFF41-\\uFF5A\\uFF66-\\uFFDC\\U00010000-\\U0001EFFF\\U00020000-\\U0003FFFF";
const WORD = `[${LETTER}][${LETTER}0-9'\\u2019\\u2032\\u00B2\\u00B3\\u00B9\\u200C\\u200D]*`;

const words = (text) => token(choice(...text.split(" ")));
const list1 = (item, separator = ",") => seq(item, repeat(seq(separator, item)));
const list = (item) => optional(list1(item));
const parenthesized = ($, item) => seq("(", list(item), choice(")", seq(optional(","), $.unfinished)));

// From the loosest to the tightest.
const binaryOperators = ($) => [
  ["lor"],
  ["lxor"],
  ["land"],
  ["bor"],
  ["bxor"],
  ["band"],
  ["bshl", "bshr", "bshru"],
  ["+", "-", "−"],
  ["*", "/", alias($._modulo, "%")],
];
const UNARY = 10;

module.exports = grammar({
  name: "datalog",

  word: ($) => $._identifier,

  // See src/scanner.c. No text is ever `_never`; as an extra, it has the scanner called in every state.
  externals: ($) => [$._head_name, $.unfinished, $._modulo, $._never],

  extras: ($) => [
    $._never,
    /[\s\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]/,
    $.comment,
    $.annotation,
  ],

  // A built-in word is a name until what follows shows otherwise.
  conflicts: ($) => [
    [$._name, $.functor_name],
    [$._name, $.functor_name, $.aggregator],
    [$._name, $.aggregator],
    [$.functor_name, $.aggregator],
    [$._name, $.unary_expression],
    [$._name, $.boolean],
    [$.declaration],
  ],

  rules: {
    source_file: ($) => repeat($._statement),

    _statement: ($) => choice($.rule, $.fact, $.component, $._directive),

    // Clauses. The full stop is optional, so that an unfinished clause ends where the next one begins.

    rule: ($) =>
      seq(
        choice(
          list1(field("head", $._head)),
          field("head", alias($._bare_atom, $.atom)),
          seq(field("head", $.atom), "<=", field("subsumed_by", $._head)),
        ),
        choice(":-", ":−", ":–", "<-", "←", "⟵", "⇐"),
        field("body", $._formula),
        optional("."),
      ),

    fact: ($) =>
      choice(seq(field("head", $.atom), optional(".")), seq(field("head", alias($._bare_atom, $.atom)), $.unfinished)),

    atom: ($) => seq(field("name", $._relation_name), $._arguments),
    _head: ($) => choice($.atom, alias($._head_on_new_line, $.atom)),
    _head_on_new_line: ($) => seq(field("name", alias($._head_name, $.relation_name)), $._arguments),
    _bare_atom: ($) => field("name", $._relation_name),
    _arguments: ($) => seq("(", choice(")", seq(list1(field("argument", $._argument)), choice(")", $.unfinished)))),
    _argument: ($) => choice($._term, $.named_argument),
    named_argument: ($) =>
      seq(field("column", choice(alias($._name, $.column_name), $.string)), ":", field("value", $._term)),

    _formula: ($) => choice($.disjunction, $._alternative),
    _alternative: ($) => choice($.conjunction, $._literal),
    disjunction: ($) => seq($._alternative, repeat1(seq(choice(";", "∨"), $._alternative))),
    conjunction: ($) => seq($._literal, repeat1(seq(choice(",", "∧"), $._literal))),

    _literal: ($) => choice($.atom, $.comparison, $.negation, $.group, $.boolean, seq($._term, $.unfinished)),
    negation: ($) => seq(choice("!", "¬"), field("operand", $._literal)),
    group: ($) => seq("(", field("body", $._formula), choice(")", $.unfinished)),
    boolean: ($) => $._boolean_word,
    comparison: ($) =>
      seq(
        field("left", $._term),
        field("operator", choice("=", "!=", "<", "<=", ">", ">=", "≠", "≤", "≥")),
        field("right", $._term),
      ),

    // Terms

    _term: ($) =>
      choice(
        alias($._name, $.variable),
        $.wildcard,
        $.ellipsis,
        $.string,
        $.number,
        $.record,
        $.construction,
        $.call,
        $.aggregate,
        $.unary_expression,
        $.binary_expression,
        $.parenthesized_expression,
        $.unfinished,
      ),

    wildcard: () => "_",
    ellipsis: () => token(choice("...", "…", "⋯")),
    record: ($) => seq("[", list(field("argument", $._term)), "]"),
    // A `$` alone is Soufflé's old counter.
    construction: ($) =>
      prec.right(seq("$", optional(seq(field("name", $._user_functor_name), optional($._arguments))))),
    call: ($) =>
      prec.dynamic(
        1,
        choice(
          seq(choice(field("name", $.functor_name), seq("@", field("name", $._user_functor_name))), $._arguments),
          seq(field("name", $.functor_name), "(", field("argument", $.star), ")"),
        ),
      ),
    star: () => "*",
    functor_name: ($) => choice($._functor_word, $._aggregator_word),

    aggregate: ($) =>
      prec.dynamic(
        1,
        seq(
          choice(
            seq(field("name", $.aggregator), optional(field("argument", $._term)), ":"),
            seq(
              "@@",
              field("name", $._user_functor_name),
              list(field("argument", $._term)),
              ":",
              field("initial", $._term),
              ",",
            ),
          ),
          choice(seq("{", field("body", $._formula), "}"), field("body", $.atom)),
        ),
      ),
    aggregator: ($) => $._aggregator_word,

    unary_expression: ($) =>
      choice(
        prec(UNARY, seq(field("operator", choice("-", "−", "+")), field("operand", $._term))),
        seq(field("operator", alias($._prefix_word, "not")), prec(UNARY, field("operand", $._term))),
      ),
    binary_expression: ($) => {
      const joined = (operator) => seq(field("left", $._term), field("operator", operator), field("right", $._term));
      return choice(
        ...binaryOperators($).map((level, i) =>
          prec.left(i + 1, joined(level.length > 1 ? choice(...level) : level[0])),
        ),
        prec.right(UNARY + 1, joined("^")),
      );
    },
    parenthesized_expression: ($) => seq("(", field("operand", $._term), ")"),

    // Directives

    _directive: ($) =>
      seq(
        choice(
          $.declaration,
          $.io_directive,
          $.type_definition,
          $.instance,
          $.override,
          $.functor_declaration,
          $.lattice,
          $.plan,
          $.pragma,
          $.include,
        ),
        optional("."),
      ),

    declaration: ($) =>
      seq(
        ".decl",
        list1(field("name", $._relation_name)),
        choice(
          parenthesized($, field("column", $.column)),
          seq("=", "debug_delta", "(", field("source", $._relation_name), ")"),
        ),
        repeat(field("qualifier", alias($._qualifier_word, $.qualifier))),
        repeat(seq("choice-domain", list1(field("key", $.key)))),
      ),
    column: ($) =>
      seq(
        field("name", $._column_name),
        choice(seq(":", field("type", $._type_name), optional(seq("<", ">"))), seq(optional(":"), $.unfinished)),
      ),
    key: ($) => choice(field("column", $._column_name), seq("(", list1(field("column", $._column_name)), ")")),

    io_directive: ($) =>
      seq(
        field("kind", choice(".input", ".output", ".printsize", ".limitsize")),
        list1(field("name", $._relation_name)),
        optional(parenthesized($, field("option", $.option))),
      ),
    option: ($) =>
      seq(
        field("key", alias($._identifier, $.option_name)),
        choice(
          seq("=", field("value", choice($.string, $.number, alias($._identifier, $.bare_word)))),
          seq(optional("="), $.unfinished),
        ),
      ),

    type_definition: ($) =>
      choice(
        seq(choice(".number_type", ".symbol_type"), field("name", $._type_name)),
        seq(
          ".type",
          field("name", $._type_name),
          optional(
            choice(
              seq("<:", field("base", $._type_name)),
              seq("=", list1(field("base", $._type_name), "|")),
              seq("=", list1(field("branch", $.branch), "|")),
              seq("=", field("record", $.record_type)),
            ),
          ),
        ),
      ),
    record_type: ($) => seq("[", list(field("column", $.column)), "]"),
    branch: ($) => seq(field("name", $._user_functor_name), "{", list(field("column", $.column)), "}"),

    component: ($) =>
      seq(
        ".comp",
        field("name", $.component_type),
        repeat(seq(choice(":", ","), field("base", $.component_type))),
        field("body", $.component_body),
      ),
    component_body: ($) => seq("{", repeat($._statement), "}"),
    component_type: ($) =>
      seq(field("name", $._component_name), optional(seq("<", list1(field("parameter", $._type_name)), ">"))),
    instance: ($) => seq(".init", field("name", $._component_name), "=", field("type", $.component_type)),
    override: ($) => seq(".override", field("name", $._relation_name)),

    functor_declaration: ($) =>
      seq(
        ".functor",
        field("name", $._user_functor_name),
        "(",
        list(field("parameter", choice($.column, $._type_name))),
        ")",
        ":",
        field("type", $._type_name),
        optional(alias("stateful", $.qualifier)),
      ),
    lattice: ($) => seq(".lattice", field("name", $._type_name), "<", ">", "{", list($.lattice_operator), "}"),
    lattice_operator: ($) => seq(field("key", alias($._identifier, $.option_name)), "->", field("value", $._term)),
    plan: ($) => seq(".plan", list1(seq($.number, ":", "(", list($.number), ")"))),
    pragma: ($) => seq(".pragma", field("key", $.string), optional(field("value", $.string))),
    include: ($) => choice(seq(".include", field("path", $.string)), ".once"),

    // Names and tokens

    _relation_name: ($) => alias($._name, $.relation_name),
    _column_name: ($) => alias($._identifier, $.column_name),
    _type_name: ($) => alias($._identifier, $.type_name),
    _component_name: ($) => alias($._identifier, $.component_name),
    _user_functor_name: ($) => alias($._identifier, $.functor_name),
    _name: ($) =>
      choice($._identifier, $._functor_word, $._aggregator_word, $._prefix_word, $._boolean_word, $._qualifier_word),

    _functor_word: () =>
      words("as autoinc cat ord range recursive_iteration_cnt strlen substr to_float to_number to_string to_unsigned"),
    _aggregator_word: () => words("count max mean min sum"),
    _prefix_word: () => words("bnot lnot"),
    _boolean_word: () => words("true false"),
    _qualifier_word: () =>
      words("brie btree btree_delete eqrel inline input magic no_inline no_magic output overridable printsize"),
    _identifier: () => new RustRegex(`${WORD}(\\.${WORD})*`),

    number: () => /(0x[0-9a-fA-F]+|0b[01]+|\d+)u?|\d+(\.\d+)?([eE][+-]?\d+)?|\d+\.\d+\.\d+\.\d+/,
    // One that is still being typed ends with its line.
    string: () =>
      token(
        choice(
          /"([^"\\\r\n]|\\[^\r\n])*"?/,
          /'([^'\\\r\n]|\\[^\r\n])*'?/,
          /[“”„]([^"“”\\\r\n]|\\[^\r\n])*["“”]/,
          /[‘’]([^'‘’\\\r\n]|\\[^\r\n])*['‘’]/,
        ),
      ),
    comment: () => token(choice(/(\/\/|%)[^\r\n]*/, /#([^\r\n]|\\\r?\n)*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
    annotation: () => new RustRegex(String.raw`@!?\[([^\[\]"]|"([^"\\]|\\.)*"|\[[^\[\]]*\])*\]`),
  },
});
