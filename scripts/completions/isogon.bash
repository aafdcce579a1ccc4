# Completion for bash. The words come from --help, so they are those of the installed command.
_isogon() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[0]} words=
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$command" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')"
  elif [[ $current == -* ]]; then
    words=$("$command" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p')
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    words=$("$command" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "s/^  $previous \([a-z]*|[a-z|]*\)\( .*\)\{0,1\}$/\1/p" | tr '|' ' ')
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _isogon isogon
