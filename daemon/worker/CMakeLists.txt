delprop_library(delprop_worker FOLDERS . LINKS delprop_jobs delprop_report delprop_rpc)
