[
  (rule)
  (declaration)
  (io_directive)
  (type_definition)
  (component)
  (comment)
] @fold
