pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

delprop_library(delprop_rpc FOLDERS .
                LINKS Boost::headers fmt::fmt nlohmann_json::nlohmann_json PkgConfig::utf8proc Threads::Threads)
