pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

delprop_library(delprop_base LINKS Boost::headers fmt::fmt PkgConfig::Utf8proc Threads::Threads)
