delprop_test(report_test LINKS delprop_report)
