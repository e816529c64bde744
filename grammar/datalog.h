#pragma once

#include <tree_sitter/api.h>

extern "C" const TSLanguage* tree_sitter_datalog();
/// How many tokens this thread has scanned while recovering from errors. It wraps around.
extern "C" unsigned tree_sitter_datalog_recovery_steps();
