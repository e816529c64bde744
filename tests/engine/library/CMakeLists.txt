delprop_test(library_test LINKS delprop_shared)
