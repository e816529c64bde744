delprop_library(delprop_options LINKS delprop_report)
target_compile_definitions(delprop_options PRIVATE DELPROP_VERSION="${PROJECT_VERSION}")
