" Colours for the reports of :Delprop explain and :Delprop curve.
if exists('b:current_syntax')
  finish
endif

syntax match delpropStep /\<\u\a\+-[1-7]\>\|\<\%(MinimumCut\|VacuumRelation\)\>/
syntax match delpropHard /\<\%(Stuck\|NP-hard\|np-hard\)\>/
syntax match delpropEasy /\<\%(ptime\|polynomial\|optimal\)\>/
syntax match delpropRelation /\<\h\w*\ze(/
syntax match delpropFrame /[─-╿]\+/
syntax match delpropPlot /[▀-▟⠀-⣿]\+/

highlight default link delpropStep Title
highlight default link delpropHard DiagnosticWarn
highlight default link delpropEasy DiagnosticOk
highlight default link delpropRelation Function
highlight default link delpropFrame Comment
highlight default link delpropPlot DiagnosticInfo

let b:current_syntax = 'delprop-report'
