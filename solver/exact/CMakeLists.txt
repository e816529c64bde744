delprop_library(delprop_exact FOLDERS . LINKS delprop_join)
