" Highlighting for TPTP files, with .soqe statements in `% wscan:` comments.
if exists('b:current_syntax')
  finish
endif

syntax include @tptpSoqe syntax/soqe.vim

syntax match tptpVariable /\<\u\w*/
syntax match tptpApplied /\<\l\w*\ze\s*(/
syntax match tptpNumber /[-+]\?\<\d\+\%([./]\d\+\)\?\%([eE][-+]\?\d\+\)\?\>/
syntax match tptpDefined /\$\$\?\w\+/
syntax match tptpQuantifier /[!?]/
syntax match tptpOperator /<=>\|<\~>\|=>\|<=\|!=\|[~&|=@>*]/
syntax match tptpKeyword /\%(^\s*\|\.\s*\)\@40<=\%(cnf\|fof\|tff\|tcf\|thf\|tpi\|include\)\ze\s*(/
syntax keyword tptpRole axiom hypothesis definition assumption lemma theorem corollary
syntax keyword tptpRole conjecture negated_conjecture plain type
syntax region tptpString start=/'/ skip=/\\./ end=/'/ oneline
syntax region tptpString start=/"/ skip=/\\./ end=/"/ oneline
syntax match tptpComment /%.*/ contains=@Spell
syntax region tptpComment start=+/\*+ end=+\*/+ contains=@Spell
syntax region tptpStatement matchgroup=tptpDirective start=/%\s*wscan:/ end=/$/ keepend contains=@tptpSoqe
syntax sync minlines=200

highlight default link tptpVariable Identifier
highlight default link tptpApplied Function
highlight default link tptpNumber Number
highlight default link tptpDefined Constant
highlight default link tptpQuantifier Keyword
highlight default link tptpOperator Operator
highlight default link tptpKeyword Statement
highlight default link tptpRole Type
highlight default link tptpString String
highlight default link tptpComment Comment
highlight default link tptpDirective PreProc

let b:current_syntax = 'tptp'
