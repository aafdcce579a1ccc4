#compdef isogon
# Completion for zsh. The words come from --help, so they are those of the installed command.
local previous=$words[CURRENT-1] found=
if ((CURRENT == 2)); then
  found="--help --version $($words[1] --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')"
elif [[ $words[CURRENT] == -* ]]; then
  found=$($words[1] $words[2] --help 2>/dev/null | sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p')
elif [[ $previous =~ '^--[a-z-]+$' ]]; then
  found=$($words[1] $words[2] --help 2>/dev/null | sed -n "s/^  $previous \([a-z]*|[a-z|]*\)\( .*\)\{0,1\}\$/\1/p" | tr '|' ' ')
fi
if [[ -n $found ]]; then compadd -- ${=found}; else _files; fi
