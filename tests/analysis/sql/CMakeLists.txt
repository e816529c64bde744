delprop_test(sql_test LINKS delprop_analysis)
