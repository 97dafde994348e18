# shellcheck shell=bash
# Sourced by the scripts that make the virtual machines' images.

die() {
  echo "$*" >&2
  exit 1
}

# usage: cached NAME RECIPE [ARG...]
# Prints the folder that RECIPE has filled, running it there first if the calling script, the
# arguments or the Debian release are new.
cached() {
  local stamp folder
  [[ $(dpkg --print-architecture) == amd64 ]] || die "The virtual machines need Debian on amd64."
  stamp=$({ cat "$0" && debian_release && echo "$*"; } | cksum)
  folder=${RIG_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/moonpane-rigs}/$1-${stamp%% *}
  mkdir -p "$(dirname "$folder")"
  (
    flock 9
    [[ ! -d $folder ]] || exit 0
    echo "Making $folder" >&2
    rm -rf "$folder.new"
    mkdir "$folder.new"
    cd "$folder.new" || exit
    "${@:2}" >&2
    mv "$folder.new" "$folder"
  ) 9>"$folder.lock"
  echo "$folder"
}

debian_release() {
  sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}
