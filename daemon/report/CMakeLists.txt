pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

delprop_library(delprop_report FOLDERS . LINKS delprop_jobs PkgConfig::utf8proc)
