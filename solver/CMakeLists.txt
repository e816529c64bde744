foreach(part join exact cover)
  add_subdirectory(${part})
endforeach()

delprop_library(delprop_solver FOLDERS . prepare compose LINKS delprop_data delprop_exact delprop_cover)
