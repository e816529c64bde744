delprop_test(editor_test LINKS delprop_editor)
