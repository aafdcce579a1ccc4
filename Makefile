# A thin front for the CMake presets. Each target first installs the system packages that it lacks, if it may.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
FUZZ_SECONDS ?= 180
TESTS ?= .
PYTEST = /usr/bin/python3 -B -m pytest -q -p no:cacheprovider

# Ninja is looked for only once the packages are installed.
define compile
CMAKE_GENERATOR="$$(command -v ninja >/dev/null && echo Ninja || echo Unix Makefiles)" cmake --preset $(1) $(2) $(CMAKE_ARGS)
cmake --build --preset $(1) --parallel $(JOBS)
endef

.PHONY: build demo test dev sanitize format-check lint fuzz bench package portable wheel test-wheel test-ports test-package test-html test-slurm clean
.NOTPARALLEL:

build:
	@scripts/install-packages build
	$(call compile,release)

demo: build
	build/isogon layout examples/town.edges -o build/demo.png -o build/demo.svg -o build/demo.html
	@echo "Open build/demo.png, or build/demo.html to pan and zoom."

test:
	@scripts/install-packages build test
	$(call compile,release,-DISOGON_TESTS=ON)
	ctest --preset release --parallel $(JOBS)

# TESTS picks some of the tests, as ctest's -R does.
dev:
	@scripts/install-packages build test
	$(call compile,dev)
	ctest --preset dev --parallel $(JOBS) -R "$(TESTS)"

sanitize:
	@scripts/install-packages build test clang
	$(call compile,sanitize)
	ctest --preset sanitize --parallel $(JOBS)

format-check:
	@scripts/install-packages python lint
	scripts/lint --check-format

lint:
	@scripts/install-packages build test clang python lint bench
	scripts/lint

fuzz:
	@scripts/install-packages build clang
	$(call compile,fuzz)
	ls tests/fuzz/corpus | xargs -P $(JOBS) -I {} sh -c 'mkdir -p build-fuzz/corpus/{} && build-fuzz/tests/fuzz_{} \
	  -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -artifact_prefix=build-fuzz/{}- build-fuzz/corpus/{} tests/fuzz/corpus/{}'

bench:
	@scripts/install-packages build python bench
	$(call compile,release,-DISOGON_BENCH=ON)
	bench/run $(BENCH_ARGS)

package:
	@scripts/install-packages build package
	$(call compile,package)
	cpack --config build-package/CPackConfig.cmake -B build/packages

portable wheel:
	@scripts/install-packages build python portable
	scripts/build-portable

test-wheel: portable
	scripts/test-wheel

# PORTS picks some of the checks, as pytest's -k does.
test-ports: portable
	@scripts/install-packages build test clang ports
	$(call compile,release,-DISOGON_TESTS=ON)
	$(PYTEST) tests/system/test_ports.py -k "$(PORTS)"

test-package test-html test-slurm: test-%:
	@scripts/install-packages build test package $@
	$(call compile,release,-DISOGON_TESTS=ON)
	$(PYTEST) tests/system/test_$*.py

clean:
	rm -rf build build-*
