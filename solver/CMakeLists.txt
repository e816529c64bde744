foreach(part data join exact cover)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()

delprop_library(delprop_solver FOLDERS . prepare compose
                LINKS delprop_analysis delprop_data delprop_exact delprop_cover fmt::fmt)
