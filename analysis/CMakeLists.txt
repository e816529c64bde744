pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

delprop_library(delprop_analysis
  FOLDERS . advice classify format model program syntax text witness
  LINKS delprop_grammar fmt::fmt PkgConfig::Utf8proc)
delprop_library(delprop_editor FOLDERS editor LINKS delprop_analysis)
