delprop_library(delprop_join FOLDERS . LINKS Boost::headers Threads::Threads)
