delprop_test(base_test LINKS delprop_base)
