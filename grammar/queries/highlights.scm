; Capture names are Neovim's. Where two patterns match, the later one wins.

(comment) @comment @spell
(annotation) @attribute
(string) @string
(number) @number
(boolean) @boolean
(bare_word) @constant

(variable) @variable
[(wildcard) (ellipsis) (star)] @variable.builtin
(column_name) @variable.member
(option_name) @property
(type_name) @type
(component_name) @module
(relation_name) @function.call
(functor_name) @function.builtin
(aggregator) @function.builtin
(qualifier) @keyword.modifier

((type_name) @type.builtin
  (#any-of? @type.builtin "symbol" "number" "unsigned" "float"))

(declaration name: (relation_name) @function)
(rule head: (atom name: (relation_name) @function))
(fact head: (atom argument: (variable) @constant))
(construction name: (functor_name) @constructor)
(branch name: (functor_name) @constructor)

[
  ".comp" ".decl" ".functor" ".include" ".init" ".input" ".lattice" ".limitsize" ".number_type" ".once"
  ".output" ".override" ".plan" ".pragma" ".printsize" ".symbol_type" ".type"
] @keyword
["choice-domain" "debug_delta"] @keyword.modifier

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." ":" ";" "∧" "∨"] @punctuation.delimiter
["@" "@@" "$"] @punctuation.special
[":-" ":−" ":–" "<-" "←" "⟵" "⇐" "!" "¬" "=" "<=" "<:" "|" "->"] @operator
(comparison operator: _ @operator)
(unary_expression operator: _ @operator)
(binary_expression operator: _ @operator)
