pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)
delprop_library(delprop_cover LINKS delprop_join PkgConfig::CBC)
