find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
pkg_check_modules(XXHASH REQUIRED libxxhash) # Used as a header only.

delprop_library(delprop_data FOLDERS . delimited export link sqlite store text
                LINKS fmt::fmt Threads::Threads SQLite::SQLite3 ZLIB::ZLIB PkgConfig::UCHARDET PkgConfig::UTF8PROC)
