# shellcheck shell=bash
# Bash completion for moonpane, moonpanectl and moonpane-web. Commands, options and what they take
# are read from --help, so that a new one seldom needs a change here.

# Offers the lines of its input that begin with the word. Not compgen -W, which would run a
# $(command) in a scene's name. After an opening quote, each is quoted in that way.
_moonpane_offer() {
  local line quote=${cur:0:1} typed=${cur#[\"\']}
  while IFS= read -r line; do
    [[ $line && ${line//\\/} == "${typed//\\/}"* ]] || continue
    case $quote in
    \') line=${line//\'/\'\\\'\'}\' ;;
    \") line=$(sed 's/[\\"$`]/\\&/g; s/!/"\\!"/g' <<<"$line")\" ;;
    *) printf -v line %q "$line" ;;
    esac
    COMPREPLY+=("$line")
  done
}

# Prints the values given to an option, from the words before the cursor.
_moonpane_values_of() {
  local i value
  for ((i = 1; i < cword; i++)); do
    value=
    [[ ${words[i]} != "$1" ]] || value=${words[i + 1]}
    [[ ${words[i]} != "$1="* ]] || value=${words[i]#*=}
    [[ -z $value ]] || printf '%s\n' "${value/#\~/$HOME}"
  done
}

# Prints what an option takes, such as FILE; nothing for a flag.
_moonpane_argument_of() {
  awk -v option="$1" '/^ +-/ { sub(/^ +/, "")
    if ($1 == option ",") print $3
    else { sub(/^-., /, ""); if ($1 == option && $2 ~ /^[A-Z0-9]/) print $2 } }' <<<"$help"
}

_moonpane_folders() {
  local home
  home=$(dirname "$(realpath "$(type -P "$program")")")
  _moonpane_values_of --scene-dir
  printf '%s\n' /etc/moonpane/scenes "$home/data/scenes" "$home/../share/moonpane/scenes"
}

# Prints the daemon's reply. A key press must not make the socket start a stopped service, which
# would take the screen from whoever is typing.
_moonpane_ask() {
  local socket
  [[ $program == *ctl ]] || return 1
  socket=$(_moonpane_values_of --socket | tail -n 1)
  if [[ -z $socket && -z ${MOONPANE_SOCKET-} ]]; then
    [[ $(systemctl is-active moonpane.socket moonpane.service 2>/dev/null) != active?inactive ]] ||
      return 1
  fi
  timeout 2 "$program" ${socket:+--socket "$socket"} --json "$@" 2>/dev/null
}

# Prints the daemon's scenes, where what follows the start of the description matches a pattern.
_moonpane_listed() {
  local reply
  reply=$(_moonpane_ask list) || return
  grep -oP '"name":"\K([^"\\]|\\.)*(?=","description":"'"$1)" <<<"$reply" |
    sed 's/\\t/ /g; s/\\\(.\)/\1/g'
}

_moonpane_scenes() {
  local folder path
  _moonpane_listed '' && return
  _moonpane_folders | while IFS= read -r folder; do
    for path in "$folder"/*/scene.ini "$folder"/*.{frag,glsl,fsh,fs}; do
      [[ -f $path ]] || continue
      [[ $path == */scene.ini ]] && path=${path%/*} || path=${path%.*}
      printf '%s\n' "${path##*/}"
    done
  done
}

# Prints the parameters of the scene that the line names, or else of the daemon's.
_moonpane_parameters() {
  local folder name manifest
  if [[ $program == *ctl ]]; then
    _moonpane_ask get | grep -oP '"name":"\K[^"\\]*(?=","type")'
    return
  fi
  while IFS= read -r folder; do
    for name in "${words[@]:2}"; do
      manifest=$folder/$name/scene.ini
      [[ $name != */* ]] || manifest=${name%/scene.ini}/scene.ini
      [[ -f $manifest ]] || continue
      sed -n 's/^\[parameter  *\([^] ]*\).*/\1/p' "$manifest"
      return
    done
  done < <(_moonpane_folders)
}

_moonpane_choices() {
  _moonpane_ask get | grep -oP "\"name\":\"\\Q$1\\E\",[^{}]*\"choices\":\[\K[^]]*" |
    tr -d '"' | tr , '\n'
}

# Prints the daemon's landscapes whose origin begins with a pattern.
_moonpane_landscapes() {
  _moonpane_ask status | grep -oP '"name":"\K([^"\\]|\\.)*(?=","origin":"'"$1)" |
    sed 's/\\\(.\)/\1/g'
}

# Completes the words after `config`: what to do, the setting, and its value.
_moonpane_complete_config() {
  local setting
  case ${#operands[@]}:${operands[1]-} in
  1:) _moonpane_complete 'get|set|reset|try|keep|undo' ;;
  2:get | 2:set | 2:reset | 2:try)
    _moonpane_offer < <(_moonpane_ask config get | grep -oP '"key":"\K[^"]*(?=","type")')
    ;;
  *:set | *:try)
    setting=$(_moonpane_ask config get "${operands[2]}")
    [[ $setting != *'"type":"scenes"'* ]] || _moonpane_complete SCENE
    ((${#operands[@]} == 3)) || return 0
    [[ $setting != *'"type":"switch"'* ]] || _moonpane_complete 'yes|no'
    _moonpane_offer < <(grep -oP '"choices":\[\K[^]]*' <<<"$setting" | tr -d '"' | tr , '\n')
    ;;
  esac
}

_moonpane_commands() {
  local pattern='^  moonpane \K\S+'
  [[ $program != *ctl ]] || pattern='^  \K[a-z]\S*'
  "$program" --help 2>/dev/null | grep -oP "$pattern"
}

# Completes an argument from its description in --help, such as [SCENE|FILE]... or on|off|auto.
_moonpane_complete() {
  local form forms
  IFS='|' read -ra forms <<<"${1//[].[]/}"
  for form in "${forms[@]}"; do
    case $form in
    FILE | PATH) _filedir ;;
    DIR) _filedir -d ;;
    COMMAND) ((${#operands[@]} > 1)) || _moonpane_offer < <(_moonpane_commands) ;;
    SCENE | NAME) _moonpane_offer < <(_moonpane_scenes) ;;
    KEY) _moonpane_offer < <(_moonpane_parameters) ;;
    KEY=VALUE)
      [[ $cur != *=* ]] || return 0
      _moonpane_offer < <(_moonpane_parameters | sed 's/$/=/')
      compopt -o nospace
      ;;
    VALUE) _moonpane_offer < <(_moonpane_choices "$prev") ;;
    *[![:lower:]]*) ;;
    *) _moonpane_offer <<<"$form" ;;
    esac
  done
}

# Completes an option or its value, and fails if the word is neither. Either way, it collects the
# other words before the cursor in `operands`.
_moonpane_complete_option() {
  local i argument
  for ((i = 1; i < cword; i++)); do
    if [[ ${words[i]} != -[-[:alpha:]]* ]]; then
      operands+=("${words[i]}")
    elif [[ $(_moonpane_argument_of "${words[i]}") ]]; then
      ((++i))
    fi
  done
  argument=$(_moonpane_argument_of "$prev")
  if [[ $argument || $split == true ]]; then
    _moonpane_complete "$argument"
  elif [[ $cur == -* ]]; then
    _moonpane_offer < <(grep -oP '^ +(-., )?\K--[\w-]+' <<<"$help")
    ((${#COMPREPLY[@]})) || [[ $cur == --* ]] # or else it may begin a scene's name
  else
    return 1
  fi
}

_moonpane() {
  local cur prev words cword split program=${1/#\~/$HOME} help command=() operands=()
  _init_completion -s || return
  ((cword == 1)) || [[ ${words[1]} == -* ]] || command=("${words[1]}")
  help=$("$program" "${command[@]}" --help 2>/dev/null) || return 0
  _moonpane_complete_option && return
  if ((cword == 1)); then
    _moonpane_offer < <(_moonpane_commands)
  else
    _moonpane_complete "$(grep -oP '^Usage: .*\[OPTION\]\.\.\. \K\S+' <<<"$help")"
  fi
}

_moonpanectl() {
  local cur prev words cword split program=${1/#\~/$HOME} help operands=() forms
  _init_completion -s || return
  help=$("$program" --help 2>/dev/null) || return 0
  _moonpane_complete_option && return
  help=${help#*Commands:}
  if ((${#operands[@]} == 0)); then
    _moonpane_offer < <(_moonpane_commands)
    return
  fi
  # Two spaces part a command and its arguments from its description.
  read -ra forms < <(grep -oP "^  \K\Q${operands[0]}\E( \S+)*(?=  )" <<<"$help") || return 0
  if [[ ${operands[0]} == weather ]]; then
    _moonpane_offer < <(printf '%s=\n' low middle high wind wind-from rain snow snow-depth \
      visibility temperature)
    ((${#operands[@]} > 1)) || _moonpane_offer <<<off
    [[ ${COMPREPLY[*]} == off ]] || compopt -o nospace
  elif [[ ${operands[0]} == config ]]; then
    _moonpane_complete_config
  elif [[ ${operands[0]} == add ]]; then
    ((${#operands[@]} > 1)) || _filedir
  elif [[ ${operands[0]} == remove ]]; then
    ((${#operands[@]} > 1)) || _moonpane_offer < <(
      _moonpane_listed '(?:[^"\\]|\\.)*","origin":"added"'
      _moonpane_landscapes added
    )
  elif [[ ${operands[0]} == landscape ]]; then
    ((${#operands[@]} != 1)) || _moonpane_offer < <(_moonpane_landscapes '')
    ((${#operands[@]} != 2)) || _moonpane_offer < <(printf '%s\n' N NE E SE S SW W NW auto)
  elif [[ ${operands[0]} == pair ]]; then
    ((${#operands[@]} > 1)) || _moonpane_complete 'show|check'
  elif [[ ${operands[0]} == card ]]; then
    ((${#operands[@]} > 1)) || _moonpane_offer <<<off
  elif [[ ${forms[-1]} == *...* ]]; then
    _moonpane_complete "${forms[-1]}"
  else
    _moonpane_complete "${forms[${#operands[@]}]-}"
  fi
}

complete -F _moonpane moonpane moonpane-web
complete -F _moonpanectl moonpanectl
