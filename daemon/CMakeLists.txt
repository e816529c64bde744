find_package(nlohmann_json REQUIRED)

foreach(part report rpc worker lsp cli)
  add_subdirectory(${part})
endforeach()
