pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

delprop_library(delprop_report FOLDERS . LINKS delprop_jobs PkgConfig::utf8proc)
if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/deletions_export.h)
  set_source_files_properties(render.cc PROPERTIES HEADER_FILE_ONLY ON)
endif()
