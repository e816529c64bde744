pkg_check_modules(TreeSitter REQUIRED IMPORTED_TARGET GLOBAL tree-sitter)

add_library(delprop_grammar STATIC src/parser.c src/scanner.c)
target_include_directories(delprop_grammar PRIVATE src PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_definitions(delprop_grammar PRIVATE DATALOG_COUNTS_RECOVERY)
target_link_libraries(delprop_grammar PUBLIC PkgConfig::TreeSitter)
