" Highlighting for .soqe files. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

" Where two items start at one place, the later one wins.
let s:letter = '[[:lower:][:upper:][:digit:]_₀-₉]'
let s:name = s:letter . '\+''*'
let s:ends = '\%(' . s:letter . '\|''\)\@!'
let s:statement = '\%(^\s*\|\.\s*\|wscan:\s*\)\@40<='
let s:keywords = 'problem\|eliminate\|keep\|solve\|assume\|expect\|witness\|let\|least\|greatest'
      \ . '\|modal\|circumscribe\|include\|set'

execute 'syntax match soqeName /' . s:name . '/'
execute 'syntax match soqeNumber /\d\+' . s:ends . '/'
execute 'syntax match soqeVariable /[u-z][0-9_₀-₉]*''*' . s:ends . '/'
execute 'syntax match soqeApplied /' . s:name . '\ze(/'
execute 'syntax match soqeBoolean /\%(true\|false\)' . s:ends . '\|[⊤⊥]/'
execute 'syntax match soqeQuantifier /\%(forall\|exists\)' . s:ends . '\|[∀∃]/'
execute 'syntax match soqeKeyword /' . s:statement . '\%(' . s:keywords . '\)' . s:ends . '(\@!/'
execute 'syntax match soqeKeyword /\%(circumscribe\s[^.]*\s\)\@200<=vary' . s:ends . '/'
" These are keywords only where no formula could go on from them.
execute 'syntax match soqeKeyword /' . s:statement . '\%(nominal\|distinct\|sufficient\|necessary\|interpolate\)'
      \ . '\ze\%(\s\+\%(' . s:letter . '\|[''"(~¬∀∃⊤⊥]\)\|\s*$\)/'
execute 'syntax match soqeKeyword /over\ze\s\+\%(' . s:letter . '\|''\)/'
execute 'syntax match soqeLabel /' . s:statement . s:name . '\ze\s*:=\@!/'
syntax match soqeOperator /<->\|<=>\|->\|=>\|:=\|!=\|[-~¬&∧|∨→↔=≃≠≄□◇>]/
syntax match soqeOperator /\[\%(\w*\^\=\|\*\|!=\|≠\)\]\|<\%(\w*\^\=\|\*\|!=\|≠\)>/
syntax region soqeString start=/'/ skip=/\\./ end=/'/ oneline
syntax region soqeString start=/"/ skip=/\\./ end=/"/ oneline
syntax match soqeComment /%.*/ contains=@Spell
syntax region soqeComment start=+/\*+ end=+\*/+ contains=@Spell
syntax sync minlines=200

highlight default link soqeNumber Number
highlight default link soqeVariable Identifier
highlight default link soqeApplied Function
highlight default link soqeBoolean Boolean
highlight default link soqeQuantifier Keyword
highlight default link soqeKeyword Statement
highlight default link soqeLabel Label
highlight default link soqeOperator Operator
highlight default link soqeString String
highlight default link soqeComment Comment

let b:current_syntax = 'soqe'
