include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# One shared library with every layer inside, so that its users need no header but ours.
add_library(delprop_shared SHARED analysis.cc convert.cc solver.cc)
target_link_libraries(delprop_shared PRIVATE delprop_engine)
target_link_options(delprop_shared PRIVATE LINKER:--exclude-libs,ALL)
target_compile_features(delprop_shared PUBLIC cxx_std_20)
target_sources(delprop_shared PUBLIC FILE_SET HEADERS BASE_DIRS ../include
               FILES ../include/delprop/analysis.h ../include/delprop/error.h ../include/delprop/solver.h)
# Adding a field to a public struct changes its layout, so each minor release has its own soname.
set_target_properties(delprop_shared PROPERTIES OUTPUT_NAME delprop EXPORT_NAME delprop VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/delprop)
install(TARGETS delprop_shared EXPORT delprop FILE_SET HEADERS INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT delprop NAMESPACE delprop:: FILE delprop-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(delprop-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/delprop-config-version.cmake DESTINATION ${package_folder})
