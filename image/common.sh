# shellcheck shell=bash
# Sourced by the scripts that run outside the image's root.

PATH+=:/usr/sbin:/sbin
export LC_ALL=C.UTF-8 MTOOLS_SKIP_CHECK=1

# The bytes by which the root grows.
# shellcheck disable=SC2034
GROWTH=$((512 << 20))

die() {
  echo "$*" >&2
  exit 1
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || die "$1 failed: $output"
}

# usage: partitions IMAGE   prints each one's type, first sector and number of sectors
partitions() {
  sfdisk --dump "$1" 2>/dev/null |
    sed -nE 's/.* : start= *([0-9]+), size= *([0-9]+), type=([^,]+).*/\3 \1 \2/p'
}

# usage: fat IMAGE   prints mtools' name for the image's first partition
fat() {
  partitions "$1" | IMAGE=$1 awk 'NR == 1 { print ENVIRON["IMAGE"] "@@" $2 * 512 }'
}

# usage: names_partitions IMAGE CMDLINE FSTAB   whether both files find the image's partitions
names_partitions() {
  local disk
  disk=$(sfdisk --disk-id "$1" 2>/dev/null)
  disk=PARTUUID=${disk#0x}
  grep -qsw "root=$disk-02" "$2" && grep -qsE "^$disk-02\s+/\s" "$3" &&
    grep -qsE "^$disk-01\s+/boot/firmware\s" "$3"
}
