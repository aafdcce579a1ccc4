# For scripts that need other Debian releases. They use the mirror in this machine's own apt settings.

debian_mirror() {
  local found
  found=$(env -u APT_CONFIG apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Component: main' | head -n 1)
  echo "${DEBIAN_MIRROR:-${found:?apt knows no Debian mirror: run apt-get update, or set DEBIAN_MIRROR}}"
}

# use_private_apt SUITE ARCH FOLDER [deb-src]: from here on, apt keeps its state in the folder and leaves the machine's alone.
use_private_apt() {
  rm -rf "$3"
  mkdir -p "$3"/{lists/partial,cache/archives/partial,empty}
  touch "$3/status"
  printf '%s [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] '"$(debian_mirror) $1 main\n" \
    "${4:-deb}" >"$3/sources.list"
  cat >"$3/apt.conf" <<END
Dir::Etc { SourceList "$3/sources.list"; SourceParts "$3/empty"; };
Dir::State { Lists "$3/lists"; status "$3/status"; extended_states "$3/extended"; };
Dir::Cache "$3/cache";
APT { Architecture "$2"; Architectures { "$2"; }; Sandbox::User "$(id -un)"; };
END
  export APT_CONFIG=$3/apt.conf
  apt-get update -qq
}
