find_package(nlohmann_json REQUIRED)

delprop_library(delprop_engine FOLDERS . lineage LINKS delprop_solver nlohmann_json::nlohmann_json)
add_subdirectory(library)
