delprop_test(grammar_test LINKS delprop_grammar)
target_compile_definitions(grammar_test PRIVATE DELPROP_GRAMMAR="${PROJECT_SOURCE_DIR}/grammar")
