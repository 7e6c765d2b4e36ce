" The Markdown that the server writes for the split, whose code is .soqe.
if exists('b:current_syntax')
  finish
endif

syntax include @wscanSoqe syntax/soqe.vim

syntax match wscanHeading /^#\+ .*/ contains=wscanEscape,wscanCode
syntax match wscanEscape /\\[[:punct:]]/ transparent contains=wscanBackslash
syntax match wscanBackslash /\\\ze[[:punct:]]/ contained conceal
syntax region wscanStrong matchgroup=wscanMark start=/\*\*/ end=/\*\*/ oneline concealends contains=wscanEscape
syntax region wscanCode matchgroup=wscanMark start=/\z(`\+\)/ end=/\z1/ oneline keepend concealends contains=@wscanSoqe
syntax region wscanCode matchgroup=wscanMark start=/^\z(```\+\).*/ end=/^\z1$/ keepend concealends contains=@wscanSoqe
syntax region wscanLink matchgroup=wscanMark start=/\[/ skip=/\\./ end=/\]([^)]*)/ oneline concealends contains=wscanEscape
syntax region wscanRemark matchgroup=wscanMark start=/^\*\ze[^*]/ end=/\*$/ oneline concealends
syntax sync fromstart

highlight default link wscanHeading Title
highlight default link wscanLink Underlined
highlight default link wscanRemark Comment
highlight default link wscanMark Comment
highlight default wscanStrong cterm=bold gui=bold

let b:current_syntax = 'wscan'
