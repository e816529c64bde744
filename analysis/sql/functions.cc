#include "analysis/sql/functions.h"

#include <algorithm>

#include "analysis/sql/invalid_sql.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

constexpr std::string_view kAggregates =
    " any_value arbitrary arg_max arg_min argmax argmin array_agg avg bit_and bit_or bit_xor "
    "bitwise_and_agg bitwise_or_agg bool_and bool_or checksum corr count count_if count_star countif "
    "covar_pop covar_samp entropy every favg first fsum geomean geometric_mean group_concat histogram "
    "json_agg json_group_array json_group_object json_object_agg jsonb_agg jsonb_object_agg kahan_sum "
    "kurtosis last list listagg mad map_agg map_union max_by mean median min_by mode multimap_agg product "
    "quantile quantile_cont quantile_disc range_agg skewness stddev stddev_pop stddev_samp string_agg sum "
    "total var_pop var_samp variance xmlagg ";
constexpr std::string_view kManyRows =
    " columns generate_series generate_subscripts json_array_elements json_array_elements_text json_each "
    "json_each_text json_object_keys jsonb_array_elements jsonb_array_elements_text jsonb_each "
    "jsonb_each_text jsonb_object_keys jsonb_path_query regexp_split_to_table string_to_table unlist unnest ";
constexpr std::string_view kVolatile =
    " clock_timestamp currval edit fts3_tokenizer gen_random_uuid getenv load_extension nextval rand random "
    "randomblob readfile set_config setseed setval shuffle timeofday ts_rewrite ts_stat uuid uuidv4 uuidv7 "
    "write_log writefile ";

}  // namespace

std::optional<FunctionKind> kind_of_expression(const std::string& expression, const Schema& schema) try {
  const std::string text = "SELECT " + expression;
  const Statement statement(split_statements(text, schema.dialect).front().tokens, schema.dialect);
  for (std::vector<const Node*> waiting{&statement.root()}; !waiting.empty();) {
    const Node& node = *waiting.back();
    waiting.pop_back();
    if (const auto kind = node.type == "FuncCall" ? function_kind(node, schema) : std::nullopt) return kind;
    for (const Node& child : node.children) {
      if (child.type != "SubLink") waiting.push_back(&child);
    }
  }
  return std::nullopt;
} catch (const InvalidSql&) {
  return std::nullopt;
}

std::optional<FunctionKind> function_kind(const Node& call, const Schema& schema) {
  const std::string name = folded(call.last("funcname"));
  const auto starts_with_any = [&](std::initializer_list<std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
  };
  if (is_listed(name, kVolatile) ||
      starts_with_any({"pg_", "lo_", "dblink", "query_to_xml", "cursor_to_xml"}))
    return FunctionKind::Volatile;
  const bool is_extreme = (name == "min" || name == "max") &&
                          (!schema.dialect.has_scalar_extremes || call.all("args").size() == 1);
  if (is_extreme || is_listed(name, kAggregates) || starts_with_any({"approx_", "regr_"}) ||
      call["agg_star"] || call["agg_distinct"] || call["agg_order"] || call["agg_filter"]) {
    return FunctionKind::Aggregate;
  }
  if (name == "generate_series" && schema.dialect.has_list_series) return std::nullopt;
  if (is_listed(name, kManyRows)) return FunctionKind::ManyRows;
  const auto found = schema.functions.find(call.last("funcname"));
  return found == schema.functions.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace delprop::sql
