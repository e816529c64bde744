find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)
pkg_check_modules(XXHASH REQUIRED libxxhash) # Used as a header only.

delprop_library(delprop_data LINKS delprop_analysis SQLite::SQLite3 ZLIB::ZLIB PkgConfig::UCHARDET)
