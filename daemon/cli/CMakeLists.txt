find_package(CLI11 REQUIRED)

delprop_library(delprop_cli FOLDERS . LINKS delprop_options delprop_lsp Threads::Threads)
target_link_libraries(delprop_cli PRIVATE CLI11::CLI11)
target_compile_definitions(delprop_cli PRIVATE DELPROP_VERSION="${PROJECT_VERSION}")

add_executable(delprop ../main.cc ../huge_pages.cc)
target_link_libraries(delprop PRIVATE delprop_cli)
