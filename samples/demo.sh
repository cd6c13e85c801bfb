#!/bin/sh
# Takes the sample font, an SVG and a bitmap to .taut files and back, into target/demo/.
# Set TAUTLINE to the path of a built command to skip the build.
set -eu

root=$(dirname "$0")/..
case ${TAUTLINE:-} in
    '' | /*) ;;
    */*) TAUTLINE=$PWD/$TAUTLINE ;;
esac
cd "$root"
if [ -z "${TAUTLINE:-}" ]; then
    cargo build --release --locked --target-dir target
    TAUTLINE=target/release/tautline
fi
out=target/demo
mkdir -p "$out"

run() {
    printf '\n$ tautline %s\n' "$*"
    "$TAUTLINE" "$@"
}

run encode samples/sample.ttf -o "$out/sample.taut"
run verify samples/sample.ttf "$out/sample.taut"
run decode "$out/sample.taut" -o "$out/sample.ttf"
run render "$out/sample.taut" --text Tautline -o "$out/sample.png"

run encode samples/badge.svg -o "$out/badge.taut"
run verify samples/badge.svg "$out/badge.taut"
run decode "$out/badge.taut" -o "$out/badge.svg"
run render "$out/badge.taut" --width 1024 -o "$out/badge.png"

run encode samples/signature.png -o "$out/signature.taut"
run verify samples/signature.png "$out/signature.taut"
run decode "$out/signature.taut" -o "$out/signature.svg"
run render "$out/signature.taut" --width 1280 -o "$out/signature.png"

before=$(cat samples/sample.ttf samples/badge.svg samples/signature.png | wc -c)
after=$(cat "$out/sample.taut" "$out/badge.taut" "$out/signature.taut" | wc -c)
printf '\n%d bytes became %d: %d saved. The results are in %s/.\n' \
    "$((before))" "$((after))" "$((before - after))" "$out"
