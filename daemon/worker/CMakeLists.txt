delprop_library(delprop_worker FOLDERS . LINKS delprop_jobs delprop_report delprop_rpc)
# One unit, since the JSON library's header takes longer to compile than all the code that uses it.
set_target_properties(delprop_worker PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
