delprop_library(delprop_lsp LINKS delprop_worker)
target_compile_definitions(delprop_lsp PRIVATE DELPROP_VERSION="${PROJECT_VERSION}")
