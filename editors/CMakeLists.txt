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

install(FILES emacs/delprop-mode.el DESTINATION share/emacs/site-lisp)

# Helix takes the same parser and highlight queries, under its own names for a few captures.
set(highlights ${PROJECT_SOURCE_DIR}/grammar/queries/highlights.scm)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${highlights})
file(READ ${highlights} queries)
foreach(names "Neovim's=Helix's" " @spell=" "@number=@constant.numeric" "@boolean=@constant.builtin.boolean"
        "@variable.member=@variable.other.member" "@property=@variable.parameter" "@module=@namespace"
        "@keyword.modifier=@keyword.storage.modifier")
  string(REGEX MATCH "(.*)=(.*)" names "${names}")
  string(REPLACE "${CMAKE_MATCH_1}" "${CMAKE_MATCH_2}" queries "${queries}")
endforeach()
set(helix ${PROJECT_BINARY_DIR}/helix)
file(WRITE ${helix}/runtime/queries/datalog/highlights.scm "${queries}")
configure_file(helix/languages.toml ${helix}/languages.toml COPYONLY)
add_custom_command(TARGET delprop_neovim_parser POST_BUILD COMMAND ${CMAKE_COMMAND} -E copy
                   $<TARGET_FILE:delprop_neovim_parser> ${helix}/runtime/grammars/datalog.so)
install(DIRECTORY ${helix} DESTINATION share/delprop)
