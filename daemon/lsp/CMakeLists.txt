delprop_library(delprop_lsp FOLDERS . features LINKS delprop_data delprop_editor delprop_worker)
target_compile_definitions(delprop_lsp PRIVATE DELPROP_VERSION="${PROJECT_VERSION}")
