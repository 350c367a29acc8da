# Sourced by ./run: installs what is missing, and makes a private QGIS profile for this checkout.
# All messages go to standard error, so that a command's own output stays clean.

QGIS_PACKAGES=(qgis python3-qgis qgis-providers fonts-dejavu-core python3-contourpy python3-matplotlib python3-numba
    python3-numpy python3-pyproj python3-rasterio python3-scipy python3-shapely python3-requests
    python3-charset-normalizer libopenblas0-pthread)
TOOL_PACKAGES=(ca-certificates python3-venv)
DESKTOP_PACKAGES=(xvfb xauth poppler-utils qttools5-dev-tools python3-pip)

CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/orthogeoid
STATE=$CACHE/checkout-$(printf %s "$ROOT" | cksum | cut -d' ' -f1)
PROFILE=$STATE/profiles/default
PLUGINS=$PROFILE/python/plugins

# QGIS runs on the system's Python, which may not be the python3 on the PATH.
SYSTEM_PYTHON=/usr/bin/python3
PYTHON=$SYSTEM_PYTHON
unset PYTHONHOME PYTHONPATH VIRTUAL_ENV

stop() {
    echo "$*" >&2
    exit 1
}

# need_packages IMPORTS PACKAGE...: on Debian and its kin, install the packages; elsewhere, check the imports.
need_packages() {
    local imports=$1 missing=() package as_root=()
    shift
    if ! command -v apt-get >/dev/null; then
        "$SYSTEM_PYTHON" -I -c "import $imports" 2>/dev/null && return
        stop "Only Debian's packages are installed automatically. Install what your system has for these, so that
$SYSTEM_PYTHON can import $imports: $*"
    fi
    for package; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null || stop "As root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source must not stop an install from the others.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive PATH=/usr/sbin:/usr/bin:/sbin:/bin \
        apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2 </dev/null
}

link_checkout() {
    mkdir -p "$PLUGINS"
    [ "$(readlink "$PLUGINS/orthogeoid")" = "$ROOT" ] || ln -sfn "$ROOT" "$PLUGINS/orthogeoid"
}

need_qgis() {
    need_packages "qgis.core, numba, rasterio, pyproj, scipy, shapely, contourpy, requests" "${QGIS_PACKAGES[@]}"
    link_checkout
    local settings
    mkdir -p "$PROFILE/QGIS"
    for settings in "$PROFILE"/QGIS/QGIS{3,4}.ini; do
        [ -f "$settings" ] || printf '[PythonPlugins]\northogeoid=true\nprocessing=true\n' >"$settings"
    done
    export QGIS_CUSTOM_CONFIG_PATH=$STATE
    # An embedded Python finds its library by the python3 on the PATH.
    export PATH=/usr/bin:$PATH
}

headless() {
    export QT_QPA_PLATFORM=offscreen
    if [ -z "${XDG_RUNTIME_DIR:-}" ]; then
        export XDG_RUNTIME_DIR=$STATE/runtime
        [ -d "$XDG_RUNTIME_DIR" ] || mkdir -m 700 "$XDG_RUNTIME_DIR"
    fi
}

# need_tools NAME: a virtual environment over the system's packages, with scripts/requirements/NAME.txt in it.
need_tools() {
    need_packages "venv, ensurepip" "${TOOL_PACKAGES[@]}"
    local wanted=$ROOT/scripts/requirements/$1.txt kept
    # The tools must work with the numerical packages that QGIS has, not replace them.
    kept=$("$SYSTEM_PYTHON" -I -c '
from importlib.metadata import distributions
for package in distributions():
    if (package.name or "").lower() in ("numpy", "scipy", "numba", "llvmlite", "pyproj", "rasterio", "matplotlib"):
        print(f"{package.name}=={package.version}")' | sort -u)
    TOOLS=$CACHE/tools-$1-$({ "$SYSTEM_PYTHON" -V; echo "$kept"; cat "$wanted"; } | cksum | cut -d' ' -f1)
    if [ ! -f "$TOOLS/ready" ]; then
        echo "Installing the tools for '$1'" >&2
        "$SYSTEM_PYTHON" -I -m venv --clear --system-site-packages "$TOOLS" >&2
        echo "$kept" >"$TOOLS/kept.txt"
        "$TOOLS/bin/python" -I -m pip install -q -r "$wanted" -c "$TOOLS/kept.txt" >&2
        touch "$TOOLS/ready"
    fi
    PYTHON=$TOOLS/bin/python
    # Debian's pyproj looks for its data under the environment's own prefix.
    [ ! -d /usr/share/proj ] || export PROJ_DATA=${PROJ_DATA:-/usr/share/proj}
}
