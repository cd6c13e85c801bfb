#!/usr/bin/env bash
# Fills the fuzz corpora from the samples and the test pictures, and pins the same dependencies.
set -euo pipefail
cd "$(dirname "$0")/.."

cp Cargo.lock fuzz/
sources=(samples/sample.ttf samples/*.svg tests/data/svg/*.svg tests/data/encodings/*.svg)
cargo run -q -- encode -qf "${sources[@]}" -o fuzz/corpus/decode/
cargo run -q -- encode -qf fuzz/corpus/decode/*.taut --model fast -o fuzz/corpus/fast/
cargo run -q -- decode -qf fuzz/corpus/decode/*.taut --format json -o fuzz/corpus/json/
mkdir -p fuzz/corpus/{svg,pack}
cp tests/golden/*pack*.taut fuzz/corpus/pack/
cp "${sources[@]:1}" fuzz/corpus/svg/
mkdir -p fuzz/corpus/variable
cp tests/data/variable/*.?tf fuzz/corpus/variable/
cp tests/golden/varied*.taut fuzz/corpus/decode/
cp tests/golden/varied*-fast.taut fuzz/corpus/fast/
cp tests/golden/varied*.json fuzz/corpus/json/
