# What `cmake --install` puts in place beside the library and the editor plugins, and the Debian package.
include(GNUInstallDirs)

install(TARGETS delprop)

# The program writes its own man page and completions, from its table of options.
set(made ${CMAKE_CURRENT_BINARY_DIR}/delprop)
foreach(form 1 bash fish zsh)
  add_custom_command(OUTPUT ${made}.${form} COMMAND delprop internal-manual ${form} > ${made}.${form} DEPENDS delprop)
endforeach()
add_custom_target(manual ALL DEPENDS ${made}.1 ${made}.bash ${made}.fish ${made}.zsh)
install(FILES ${made}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME delprop)
install(FILES ${made}.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh searches the first under /usr, and the second under /usr/local.
foreach(folder vendor-completions site-functions)
  install(FILES ${made}.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder} RENAME _delprop)
endforeach()

install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
# Not among the documents, which slim systems leave out.
install(DIRECTORY ../examples DESTINATION ${CMAKE_INSTALL_DATADIR}/delprop)
install(DIRECTORY ../engine/library/example/ DESTINATION ${CMAKE_INSTALL_DATADIR}/delprop/examples/library)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The delprop authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Loaded when a query first needs PostgreSQL or Trino.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libpq5, libcurl4")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION [[
Tells whether deletion propagation is tractable for a Datalog or SQL query, and solves it on
files and databases: exactly, or with a proven bound.

Holds the command line, its language server, editor plugins and a C++ library.]])
include(CPack)
