# Bash completion for assay. The words come from the program itself.
# shellcheck shell=bash
_assay() {
  local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} words=""
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n '/^S[Uu][Bb]/,$s/^  \([a-z]\+\) .*/\1/p')"
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help | grep -oE '^ +(-h, ?)? *--[a-z-]+' | grep -oE -- '--.*')
  else
    local kind=""
    case $before in
      --battery) words="quick standard deep" ;;
      --input) words="u8 u16 u32 u64 i64 f32 f64 text bits npy" ;;
      --law) kind=${command/mcmc/sampler} ;;
      --generator | spectral) kind=generator ;;
      --target | --problem) kind=${before#--} ;;
      generator | sampler | process | estimator) kind=$before ;;
      mcmc) kind=kernel ;;
      emit | explain) words=$("$program" list | sed -n 's/^  \([^ ]\+\).*/\1/p') ;;
      list) words="generators samplers processes kernels targets estimators problems tests batteries" ;;
    esac
    [[ -z $kind ]] || words=$("$program" list "$kind" 2>/dev/null | sed -n 's/^  \([^ ]\+\).*/\1/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  case $before in
    generator | sampler | process | estimator | mcmc)
      compopt -o filenames 2>/dev/null
      mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
      ;;
  esac
}
complete -o default -F _assay assay
