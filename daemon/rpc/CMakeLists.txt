delprop_library(delprop_rpc LINKS delprop_base nlohmann_json::nlohmann_json)
