delprop_test(rpc_test LINKS delprop_rpc)
