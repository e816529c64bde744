find_package(nlohmann_json REQUIRED)
find_library(PG_QUERY_LIBRARY pg_query REQUIRED)

delprop_library(delprop_analysis LINKS delprop_base delprop_grammar nlohmann_json::nlohmann_json ${PG_QUERY_LIBRARY})
