# Completion of delprop for fish.

function __delprop_flag --argument-names commands
    complete -c delprop -n "__fish_seen_subcommand_from $commands" $argv[2..]
end

complete -c delprop -f
complete -c delprop -s h -l help -d 'Print help'
complete -c delprop -n __fish_use_subcommand -l version -d 'Print the version'
complete -c delprop -n __fish_use_subcommand -a check -d "Give each query's verdict, and report faults"
complete -c delprop -n __fish_use_subcommand -a explain -d 'Draw the recursion tree behind a verdict'
complete -c delprop -n __fish_use_subcommand -a solve -d 'Find the deletions that remove k answers'
complete -c delprop -n __fish_use_subcommand -a curve -d 'Plot answers removed against cost'
complete -c delprop -n __fish_use_subcommand -a verify -d 'Count again what a saved result removes'
complete -c delprop -n __fish_use_subcommand -a witness -d 'Encode a bipartite graph as data for an NP-hard query'
complete -c delprop -n __fish_use_subcommand -a fmt -d 'Format query files in place'
complete -c delprop -n __fish_use_subcommand -a serve -d 'Run the language server'

set -l jobs 'check explain solve curve verify witness'
set -l folders '(__fish_complete_directories)'
__delprop_flag "$jobs fmt" -F
__delprop_flag $jobs -l query -x -d 'The query, if the file has several'
__delprop_flag "$jobs serve" -s F -l fact-dir -xa $folders -d 'Where paths to data start'
__delprop_flag $jobs -l protect -x -d 'Never delete from this relation'
__delprop_flag $jobs -s o -l output -rF -d 'Write the result to this file'
__delprop_flag $jobs -l color -xa 'auto always never' -d 'When to use colour'
__delprop_flag $jobs -l format -xa 'text json' -d 'The format of the result'
__delprop_flag check -l format -xa 'github sarif'
__delprop_flag explain -l format -xa 'svg dot'
__delprop_flag solve -l format -xa 'csv sql'
__delprop_flag curve -l format -xa 'csv svg'

__delprop_flag 'solve curve' -s k -xa all -d 'The answers to remove'
__delprop_flag 'solve curve' -l budget -x -d 'Remove the most answers for this cost'
__delprop_flag 'solve curve' -l method -xa 'auto exact primal-dual greedy ilp' -d 'How to solve'
__delprop_flag 'solve curve' -l show -xa all -d 'How long a list may be'
__delprop_flag 'solve curve' -l progress -d 'Report progress even in a log'
__delprop_flag 'solve curve serve' -l time-limit -x -d 'Seconds for a hard query'
__delprop_flag 'solve curve serve' -l memory-limit -x -d 'Such as 512M or 4G'

__delprop_flag check -l deny -xa 'np-hard unknown unsupported' -d 'Fail on this verdict'
__delprop_flag solve -l write-remaining -xa $folders -d 'Copy the inputs without the deleted rows'
__delprop_flag verify -l deletions -rF -d 'A saved result'
__delprop_flag witness -l graph -rF -d 'The edges'
__delprop_flag witness -l out -xa $folders -d 'Where to write'
__delprop_flag fmt -l check -d 'Change nothing; fail if a file is not formatted'
__delprop_flag serve -l stdio -d 'Serve on standard input and output'
__delprop_flag serve -l listen -rF -d 'Serve on a Unix socket'
__delprop_flag serve -l clientProcessId -x -d 'End when this process does'

functions --erase __delprop_flag
