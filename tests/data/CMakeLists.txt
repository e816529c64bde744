delprop_test(data_test LINKS delprop_data)
