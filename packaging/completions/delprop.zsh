#compdef delprop

local -a commands=(
  "check:give each query's verdict, and report faults"
  'explain:draw the recursion tree behind a verdict'
  'solve:find the deletions that remove k answers'
  'curve:plot answers removed against cost'
  'verify:count again what a saved result removes'
  'witness:encode a bipartite graph as data for an NP-hard query'
  'fmt:format query files in place'
  'serve:run the language server'
)
if (( CURRENT == 2 )); then
  _describe command commands
  compadd -- --help --version
  return
fi

local queries='query file:_files -g "*.(dl|cq)"'
local -a data=({-F,--fact-dir}'[where paths to data start]:folder:_files -/')
local -a job=(
  $data
  '--query[the query, if the file has several]:name:'
  '*--protect[never delete from this relation]:relation:'
  {-o,--output}'[write the result to this file]:file:_files'
  '--color[when to use colour]:when:(auto always never)'
)
local -a limits=(
  '--time-limit[seconds for a hard query]:seconds:'
  '--memory-limit[such as 512M or 4G]:size:'
)
local -a search=(
  $limits
  '(--budget)-k[the answers to remove]:number or percentage:(all)'
  '(-k)--budget[remove the most answers for this cost]:cost:'
  '--method[how to solve]:method:(auto exact primal-dual greedy ilp)'
  '--show[how long a list may be]:number:(all)'
  '--progress[report progress even in a log]'
)
local format='--format[the format of the result]:format'

local -a flags
case $words[2] in
  check) flags=($job "${format}:(text json github sarif)" "*:$queries"
                '*--deny[fail on this verdict]:verdict:(np-hard unknown unsupported)') ;;
  explain) flags=($job "${format}:(text json svg dot)" ":$queries") ;;
  solve) flags=($job $search "${format}:(text json csv sql)" ":$queries"
                '--write-remaining[copy the inputs without the deleted rows]:folder:_files -/') ;;
  curve) flags=($job $search "${format}:(text json csv svg)" ":$queries") ;;
  verify) flags=($job "${format}:(text json)" ":$queries" '--deletions[a saved result]:file:_files') ;;
  witness) flags=($job "${format}:(text json)" ":$queries" '--graph[the edges]:file:_files'
                  '--out[where to write]:folder:_files -/') ;;
  fmt) flags=("*:$queries" '--check[change nothing; fail if a file is not formatted]') ;;
  serve) flags=($data $limits '(--listen)--stdio[serve on standard input and output]'
                '(--stdio)--listen[serve on a Unix socket]:socket:_files'
                '--clientProcessId[end when this process does]:process:_pids') ;;
esac
shift words
(( CURRENT-- ))
_arguments $flags '--help[print help]'
