delprop_library(delprop_test_support FOLDERS . LINKS delprop_join)
