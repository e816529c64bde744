#include "daemon/report/witness_report.h"

#include <fmt/core.h>

#include <ostream>

#include "base/escape.h"
#include "base/phrases.h"
#include "daemon/report/json_parts.h"

namespace delprop {

void write_witness_text(std::ostream& out, const WitnessResult& result, const TextStyle& style) {
  const Witness& witness = result.witness;
  const std::string outcome =
      fmt::format("Wrote {} and {}, for a graph of {}.", result.files.front(),
                  counted(witness.tables.size(), "data file"), counted(witness.edges, "edge"));
  out << style.palette.bold(paragraph(outcome, style)) << '\n'
      << paragraph(witness.meaning, style) << "\n\nTo cover every edge, solve "
      << escape_terminal(result.files.front()) << " with -k all.\n";
}

void write_witness_json(std::ostream& out, const WitnessResult& result) {
  const Witness& witness = result.witness;
  JsonWriter json(out);
  begin_result(json);
  json.key("query").string(result.query).key("problem").string(witness.problem);
  if (witness.answers_per_edge.empty()) {
    json.key("extra_cost").number(witness.extra_cost);
  } else {
    json.key("answers_per_edge").string(witness.answers_per_edge);
  }
  json.key("edges").number(witness.edges).new_line().key("left_relation").string(witness.left_relation);
  json.key("right_relation")
      .string(witness.right_relation)
      .key("edge_relation")
      .string(witness.edge_relation);
  json.new_line().key("files").begin_array();
  for (const std::string& file : result.files) json.string(file);
  json.end_array().end_object();
}

}  // namespace delprop
