delprop_library(delprop_lsp FOLDERS . features LINKS delprop_data delprop_editor delprop_worker)
target_compile_definitions(delprop_lsp PRIVATE DELPROP_VERSION="${PROJECT_VERSION}")
# One unit, since the JSON library's header takes longer to compile than all the code that uses it.
set_target_properties(delprop_lsp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
