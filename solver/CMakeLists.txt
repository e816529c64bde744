foreach(part join exact mip cover)
  add_subdirectory(${part})
endforeach()

pkg_check_modules(Re2 REQUIRED re2)

delprop_library(delprop_solver FOLDERS . prepare compose side_effects
  LINKS delprop_data delprop_exact delprop_cover ${Re2_LINK_LIBRARIES})
