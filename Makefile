# A thin front for the CMake presets. Each target first installs the system packages that it lacks.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
FUZZ_SECONDS ?= 180
PYTEST = /usr/bin/python3 -B -m pytest -q -p no:cacheprovider

define compile
cmake --preset $(1) $(2) $(CMAKE_ARGS)
cmake --build --preset $(1) --parallel $(JOBS)
endef

.PHONY: build demo test sanitize lint fuzz bench package wheel test-wheel test-package test-html test-slurm clean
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

sanitize:
	@scripts/install-packages build test clang
	$(call compile,sanitize)
	ctest --preset sanitize --parallel $(JOBS)

lint:
	@scripts/install-packages build test lint bench
	scripts/lint

fuzz:
	@scripts/install-packages build clang
	$(call compile,fuzz)
	ls tests/fuzz/corpus | xargs -P $(JOBS) -I {} sh -c 'mkdir -p build-fuzz/corpus/{} && build-fuzz/tests/fuzz_{} \
	  -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -artifact_prefix=build-fuzz/{}- build-fuzz/corpus/{} tests/fuzz/corpus/{}'

bench:
	@scripts/install-packages build bench
	$(call compile,release,-DISOGON_BENCH=ON)
	bench/run $(BENCH_ARGS)

package: build
	@scripts/install-packages package
	cpack --config build/CPackConfig.cmake -B build/packages

wheel:
	@scripts/install-packages build wheel
	scripts/build-wheel

test-wheel: wheel
	scripts/test-wheel

test-package test-html test-slurm: test-%:
	@scripts/install-packages build test package $@
	$(call compile,release,-DISOGON_TESTS=ON)
	$(PYTEST) tests/system/test_$*.py

clean:
	rm -rf build build-*
