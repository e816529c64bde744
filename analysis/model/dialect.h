// How the databases' SQL differs. The rest of the code asks this table, and never which database it is.
#pragma once

#include <string_view>

namespace delprop {

/// A field's default holds unless one of the dialects below overrides it. In a pattern of SQL, `{}` stands
/// for an expression.
struct Dialect {
  std::string_view name;  ///< The name as a user would write it, such as "SQLite".

  // How a text is cut into tokens.

  /// Comments nest, an operator may be any run of symbols, and there are `E'...'` and `$$...$$` strings.
  bool has_postgres_tokens = false;
  bool has_unicode_strings = true;  ///< `U&'...'` is a string.
  bool has_subscripts = true;       ///< `[` may open a subscript or a list, and not only a quoted name.
  bool has_list_literals = false;   ///< `[a]` is a list wherever a value can stand.
  std::string_view comment_ends = "\r\n";  ///< Any of these bytes ends a `--` comment.

  // How a statement is shown to PostgreSQL's parser, which parses every dialect.

  enum class Respelling { Postgres, Sqlite, DuckDb, Trino };
  Respelling respelling = Respelling::Postgres;
  bool has_typed_literals = true;  ///< `DATE '2024-01-31'` and `EXTRACT` are valid.
  bool has_named_joins = false;    ///< SEMI, ANTI, ASOF and POSITIONAL are kinds of join, and not aliases.

  // What a name refers to.

  bool names_keep_case = false;     ///< A quoted name differs from the same letters in another case.
  bool has_struct_members = false;  ///< `a.b` may be a member of the column `a`.
  /// The select list sees its own aliases, and each item of FROM sees those before it, without LATERAL.
  bool is_always_lateral = false;
  /// A comma is a join like any other, and an ON sees every table of the FROM.
  bool has_flat_joins = false;
  bool lists_shared_columns_first = false;  ///< `*` starts with the columns of a USING.
  bool takes_first_duplicate = false;       ///< A subquery may give two columns one name, and the first wins.
  bool is_always_recursive = false;         ///< A WITH query sees itself without RECURSIVE.
  /// A view's text may leave out the schema of a table that is beside it.
  bool views_keep_their_schema = false;
  bool has_quoted_text = false;    ///< A name in double quotes that names no column is text.
  std::string_view hidden_row_id;  ///< A column that every table has, though its schema does not list it.
  /// The other such columns, which delprop does not take. Each is between blanks.
  std::string_view system_columns;
  bool groups_by_key = false;  ///< A GROUP BY of a table's primary key lets a query select its other columns.

  // What a value is.

  /// Any column may hold any value. A declared type is only an affinity, and there are no row values.
  bool is_dynamically_typed = false;
  bool divides_exactly = false;          ///< `/` gives a floating-point number, even of two integers.
  bool rounds_decimal_division = false;  ///< `/` keeps only as many decimals as its operands have.
  bool has_scalar_extremes = false;      ///< MIN and MAX of several arguments are no aggregates.
  bool has_list_series = false;          ///< `generate_series` gives one list, and not many rows.
  /// SUM adds up truth values, and a UNION turns any type into text if another side has text.
  bool converts_freely = false;
  bool has_scale_per_value = false;  ///< A decimal value keeps its own scale, whatever its column's is.
  bool pads_char = true;             ///< CHAR(n) is a type whose trailing blanks do not count.
  /// Text has the order of a locale by default, and ignores case by the type `citext` alone.
  bool has_locale_text = false;
  /// Besides numbers, text and dates, the types whose equal values always print alike. Each is between bars.
  std::string_view printably_equal_types;

  // How delprop's own statements are written.

  /// The engine joins large tables more slowly than delprop does, so it is asked to only where it must.
  bool joins_slowly = false;
  /// A generous bound on the speed of the engine's joins. A check that would need more is not started.
  double most_matches_per_second = 1e10;
  /// The engine cannot keep a WITH query for a second use, and would compute it again.
  bool recomputes_with_queries = false;
  bool has_transactions = true;
  bool deletes_by_subquery = true;   ///< A DELETE may select its rows with a subquery.
  std::string_view script_preamble;  ///< The statement that tells the server that a script is in UTF-8.
  /// An expression with another value in each row, which tells equal rows apart within one reading of a
  /// table.
  std::string_view row_tag;
  bool enforces_cascades = false;  ///< ON DELETE CASCADE takes effect in a plain client.
  /// Within one transaction, a row cannot be deleted after the rows that refer to it.
  bool checks_references_eagerly = false;
  bool has_lasting_row_numbers = false;  ///< A scan numbers an unchanged table's rows the same way each time.
  /// A pattern that gives the name of a value's type.
  std::string_view type_name = "lower(typeof({}))";
  /// A pattern for the aggregate that gives any one of a group's values. If it is empty, the value goes into
  /// the GROUP BY instead.
  std::string_view any_value;
  /// A pattern that makes a value keep its own type when it shares a column of a UNION ALL with others.
  std::string_view unconverted = "{}";
  std::string_view as_plain_number = "{}";  ///< A pattern that strips a sum of its currency.
  /// A pattern for a subquery that unpacks a string of comma-separated integers, which is quicker to parse
  /// than a long list. Empty if the dialect has none.
  std::string_view packed_integers;
};

/// SQLite's dialect, which is also that of a folder of text files.
inline constexpr Dialect kSqlite{
    .name = "SQLite",
    .has_unicode_strings = false,
    .has_subscripts = false,
    .comment_ends = "\n",
    .respelling = Dialect::Respelling::Sqlite,
    .has_typed_literals = false,
    .has_flat_joins = true,
    .takes_first_duplicate = true,
    .is_always_recursive = true,
    .has_quoted_text = true,
    .hidden_row_id = "rowid",
    .system_columns = " _rowid_ oid ",
    .is_dynamically_typed = true,
    .has_scalar_extremes = true,
    .pads_char = false,
    .joins_slowly = true,
    .most_matches_per_second = 5e7,
    .has_lasting_row_numbers = true,
    .unconverted = "+({})",
    .packed_integers = "SELECT value FROM json_each('[{}]')",
};

/// DuckDB's dialect, which is also that of a folder with Parquet files.
inline constexpr Dialect kDuckDb{
    .name = "DuckDB",
    .has_postgres_tokens = true,
    .has_list_literals = true,
    .respelling = Dialect::Respelling::DuckDb,
    .has_named_joins = true,
    .has_struct_members = true,
    .is_always_lateral = true,
    .views_keep_their_schema = true,
    .system_columns = " rowid ",
    .divides_exactly = true,
    .has_list_series = true,
    .converts_freely = true,
    .pads_char = false,
    .printably_equal_types = "|uuid|blob|time|timestamp with time zone|timestamptz|",
    .row_tag = "uuid()",
    .checks_references_eagerly = true,
    .packed_integers = "SELECT CAST(unnest(string_split('{}', ',')) AS BIGINT)",
};

inline constexpr Dialect kPostgres{
    .name = "PostgreSQL",
    .has_postgres_tokens = true,
    .names_keep_case = true,
    .lists_shared_columns_first = true,
    .system_columns = " cmax cmin ctid tableoid xmax xmin ",
    .groups_by_key = true,
    .has_scale_per_value = true,
    .has_locale_text = true,
    .printably_equal_types = "|uuid|bytea|time without time zone|timestamp with time zone|timestamptz|",
    .most_matches_per_second = 2e8,
    .script_preamble = "SET client_encoding = 'UTF8';\n",
    .enforces_cascades = true,
    .type_name = "CAST(pg_typeof({}) AS text)",
    .as_plain_number = "CAST({} AS numeric)",
};

inline constexpr Dialect kTrino{
    .name = "Trino",
    .respelling = Dialect::Respelling::Trino,
    .has_struct_members = true,
    .lists_shared_columns_first = true,
    .views_keep_their_schema = true,
    .rounds_decimal_division = true,
    .printably_equal_types = "|uuid|varbinary|",
    .recomputes_with_queries = true,
    .has_transactions = false,
    .deletes_by_subquery = false,
    .row_tag = "uuid()",
    .any_value = "arbitrary({})",
};

}  // namespace delprop
