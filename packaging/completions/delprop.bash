# shellcheck shell=bash
# Completion of delprop for bash.

_delprop_query_names() {
  local word
  for word in "${COMP_WORDS[@]}"; do
    [[ $word == *.dl || $word == *.cq ]] || continue
    "${COMP_WORDS[0]}" check "$word" --format json 2>/dev/null | sed -n 's/^ *{"name": "\([[:alnum:]_.]*\)".*/\1/p'
  done
}

_delprop() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices='' flags formats='text json'
  local job='--query -F --fact-dir --protect --format -o --output --color'
  local search='-k --budget --show --method --time-limit --memory-limit --progress'
  COMPREPLY=()
  case ${COMP_WORDS[1]} in
    check) flags="$job --deny" formats+=' github sarif' ;;
    explain) flags=$job formats+=' svg dot' ;;
    solve) flags="$job $search --write-remaining" formats+=' csv sql' ;;
    curve) flags="$job $search" formats+=' csv svg' ;;
    verify) flags="$job --deletions" ;;
    witness) flags="$job --graph --out" ;;
    fmt) flags='--check' ;;
    serve) flags='--stdio --listen --clientProcessId -F --fact-dir --time-limit --memory-limit' ;;
  esac

  case $before in
    --format) choices=$formats ;;
    --method) choices='auto exact primal-dual greedy ilp' ;;
    --deny) choices='np-hard unknown unsupported' ;;
    --color) choices='auto always never' ;;
    -k | --show) choices=all ;;
    --query) choices=$(_delprop_query_names) ;;
    --budget | --protect | --time-limit | --memory-limit | --clientProcessId) ;;
    -F | --fact-dir | --out | --write-remaining) mapfile -t COMPREPLY < <(compgen -d -- "$word") ;;
    -o | --output | --deletions | --graph | --listen) mapfile -t COMPREPLY < <(compgen -f -- "$word") ;;
    *)
      if ((COMP_CWORD == 1)); then
        choices='check explain solve curve verify witness fmt serve --help --version'
      elif [[ $word == -* ]]; then
        choices="$flags --help"
      else
        mapfile -t COMPREPLY < <(compgen -d -- "$word"; compgen -f -- "$word" | grep -E '\.(dl|cq)$')
      fi
      ;;
  esac
  [[ -z $choices ]] || mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o filenames -F _delprop delprop
