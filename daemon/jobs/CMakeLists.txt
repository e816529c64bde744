delprop_library(delprop_jobs FOLDERS . LINKS delprop_solver delprop_analysis fmt::fmt nlohmann_json::nlohmann_json)
