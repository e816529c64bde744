# The grammar as Neovim loads it. nvim/lua/delprop/locate.lua knows these places.
add_library(delprop_neovim_parser MODULE ${PROJECT_SOURCE_DIR}/grammar/src/parser.c
            ${PROJECT_SOURCE_DIR}/grammar/src/scanner.c)
target_include_directories(delprop_neovim_parser PRIVATE ${PROJECT_SOURCE_DIR}/grammar/src)
set_target_properties(delprop_neovim_parser PROPERTIES
  PREFIX "" OUTPUT_NAME datalog LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/delprop
  COMPILE_OPTIONS "" LINK_OPTIONS "")  # Neovim cannot load it if it has a sanitizer.
install(TARGETS delprop_neovim_parser LIBRARY DESTINATION lib/delprop)

# Neovim loads this folder by itself under /usr and /usr/local.
set(plugin share/nvim/site/pack/delprop/start/delprop)
install(DIRECTORY nvim/doc nvim/ftdetect nvim/ftplugin nvim/lsp nvim/lua nvim/plugin nvim/syntax DESTINATION ${plugin})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/grammar/queries/ DESTINATION ${plugin}/queries/datalog)

# Only if it has been packaged, since that needs Node.
install(FILES vscode/delprop.vsix DESTINATION share/delprop OPTIONAL)
