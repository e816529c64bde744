find_package(nlohmann_json REQUIRED)

foreach(part report options rpc worker lsp cli)
  add_subdirectory(${part})
endforeach()
