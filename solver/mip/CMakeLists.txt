pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)
delprop_library(delprop_mip LINKS delprop_base PkgConfig::CBC)
