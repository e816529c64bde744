#pragma once

#include <tree_sitter/api.h>

extern "C" const TSLanguage* tree_sitter_datalog();
