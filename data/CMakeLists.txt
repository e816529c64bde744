find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)
pkg_check_modules(XXHASH REQUIRED libxxhash) # Used as a header only.
# These two are loaded when first needed, so only their headers are used.
pkg_check_modules(LIBCURL REQUIRED libcurl)
pkg_check_modules(LIBPQ REQUIRED libpq)

delprop_library(delprop_data LINKS delprop_analysis SQLite::SQLite3 ZLIB::ZLIB PkgConfig::UCHARDET)
target_include_directories(delprop_data SYSTEM PRIVATE ${LIBCURL_INCLUDE_DIRS} ${LIBPQ_INCLUDE_DIRS})
