find_package(nlohmann_json REQUIRED)

foreach(part jobs report rpc worker lsp cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
